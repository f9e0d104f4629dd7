#include "experiment/experiments.h"

#include <stdio.h>

#define LISTS HEUN "nx: [8, 16]\nm: [2, 4]\nrelaxation: [F, FCF]\n"

/* The rows, the columns and the value. */
static const char *const cases[][2] = {
    {HEUN, "scheme / / "},
    {HEUN "m: [2, 4]\nnx: [8]", "m / / "},
    {LISTS, "nx m / relaxation / "},
    {HEUN "m: [2, 4]\nnx: [8, 16]", "nx / m / "},
    {HEUN "m: [2, 4]\nseed: [1, 2, 3, 4, 5, 6, 7, 8, 9]", "seed / m / "},
    {"m: [2, 4]\ncases: [{nx: 8, scheme: heun-u2, cfl: 0.4}, {nx: 8, scheme: euler-u1, cfl: 0.5}]",
     "scheme / m / "},
    {HEUN "cases: [{m: 2, nx: 8}, {m: 4, nx: 8}, {m: 4}]", "nx / m / "},
    {HEUN "cases: [{m: 2, label: a}, {m: 4, label: b}]", "label / / "},
    {"scheme: theta\nOPTION.THETA: [0.5, 1]", "option.theta / / "},
    {LISTS "table: {Value: BOUND}", "nx m / relaxation / bound"},
    {LISTS "table: {rows: [NX, nt]}", "nx nt / m relaxation / "},
    {LISTS "table: {columns: m}", "nx relaxation / m / "},
    {LISTS "table: {rows: nx, columns: [], value: cfl}", "nx / / cfl"},
};

START_TEST(the_table_follows_from_what_is_swept)
{
    struct pl_sweep *sweep = valid_sweep(cases[_i][0]);
    const struct pl_table_layout *table = pl_sweep_table(sweep);
    const struct pl_names sides[] = {table->rows, table->columns};
    char text[256];
    FILE *stream = fmemopen(text, sizeof text, "w");
    for (size_t side = 0; side < COUNT(sides); side++) {
        for (size_t i = 0; i < sides[side].count; i++) {
            fprintf(stream, "%s ", sides[side].names[i]);
        }
        fputs("/ ", stream);
    }
    fputs(table->value != NULL ? table->value : "", stream);
    fclose(stream);
    ck_assert_str_eq(text, cases[_i][1]);
    pl_sweep_destroy(sweep);
}
END_TEST

START_TEST(headings_are_as_written_where_values_would_scatter)
{
    struct pl_error error;
    struct pl_sweep *sweep = valid_sweep(
        HEUN "title: A\nnx: [2^4, 2^5]\nnt: nx\nlevels: [max, 2]\ncfl: [cfl_max/2, 0.1]");
    struct pl_settings *settings = pl_sweep_settings(sweep, 0, &error);
    ck_assert_str_eq(settings->heading[PL_KEY_NX], "16");
    ck_assert_str_eq(settings->heading[PL_KEY_NT], "16");
    ck_assert_str_eq(settings->heading[PL_KEY_LEVELS], "max");
    ck_assert_str_eq(settings->heading[PL_KEY_CFL], "cfl_max/2");
    ck_assert_str_eq(pl_sweep_title(sweep), "A");
    ck_assert_uint_eq(pl_sweep_swept(sweep).count, 3);
    pl_settings_destroy(settings);
    pl_sweep_destroy(sweep);
}
END_TEST

TEST_SUITE("table")
{
    tcase_add_loop_test(tests, the_table_follows_from_what_is_swept, 0, COUNT(cases));
    tcase_add_test(tests, headings_are_as_written_where_values_would_scatter);
}
