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
    {LISTS "table: {value: [Bound, Order( BOUND )]}", "nx m / relaxation / bound order(bound)"},
};

START_TEST(the_table_follows_from_what_is_swept)
{
    struct pl_sweep *sweep = valid_sweep(cases[_i][0]);
    const struct pl_table_spec *table = &pl_sweep_report(sweep)->table;
    const struct pl_names sides[] = {table->rows, table->columns};
    char text[256];
    FILE *stream = fmemopen(text, sizeof text, "w");
    for (size_t side = 0; side < COUNT(sides); side++) {
        for (size_t i = 0; i < sides[side].count; i++) {
            fprintf(stream, "%s ", sides[side].names[i]);
        }
        fputs("/ ", stream);
    }
    for (size_t i = 0; i < table->values.count; i++) {
        fprintf(stream, "%s%s", i > 0 ? " " : "", table->values.names[i]);
    }
    fclose(stream);
    ck_assert_str_eq(text, cases[_i][1]);
    pl_sweep_destroy(sweep);
}
END_TEST

/* A report's keys, and what the error says. */
static const char *const mistakes[][2] = {
    {"table: {value: [bound, bound]}", "'bound' is given twice"},
    {"table: {value: order(bond)}", "did you mean 'bound'?"},
    {"table: {rows: scheme, value: order(bound)}", "put the key that is refined in the rows"},
    {"table: {value: bound*2}", "derived: {NAME: bound*2}"},
    {"derived: [a]", "derived must be a mapping"},
    {"derived: {sin: 1}", "'sin' cannot name a column"},
    {"derived: {a b: 1}", "'a b' cannot name a column"},
    {"derived: {bound: 1}", "bound is a column already"},
    {"derived: {a: b, b: 1}", "'b' is neither a key nor a result"},
    {"derived: {a: bound +}", "derived: "},
    {"derived: {a: 2*status}", "status is text"},
    {"names: {iteration: Cycles}", "did you mean 'iterations'?"},
    {"names: {euler-u1: Euler}", "no value in this sweep"},
    {"names: {nx: [a, b]}", "names takes one value"},
    {"plots: [nx]", "each of the plots must be a mapping"},
    {"plots: {x: nx}", "a plot needs x and y"},
    {"plots: {x: nx, y: scheme}", "scheme is text"},
    {"plots: {x: nx, y: bound, panel: m}", "did you mean 'panels'?"},
    {"plots: {x: nx, y: bound, by: nx}", "'nx' is given twice"},
    {"plots: {x: nx, y: bound, log: true}", "log cannot be 'true'"},
    {"plots: {x: scheme, y: bound, log: x}", "needs a number for x"},
    {"plots: {x: nx, y: bound, log: y, slopes: 2}", "write log: xy"},
    {"plots: {x: nx, y: bound, where: scheme == heun}", "write where: {KEY: VALUE}"},
    {"plots: {x: nx, y: bound, where: {scheme: heun}}", "no run has scheme: heun"},
    {"plots: {kind: residual}", "did you mean 'residuals'?"},
    {"plots: {kind: residuals, y: bound}", "remove y"},
    {"plots: {kind: residuals, name: ../a}", "cannot name a plot's files"},
    {"plots: [{kind: residuals}, {kind: residuals}]", "two plots are called 'residuals'"},
};

START_TEST(mistakes_are_found_with_their_line)
{
    char text[256];
    snprintf(text, sizeof text, HEUN "%s", mistakes[_i][0]);
    struct pl_error error;
    ck_assert_ptr_null(try_sweep(text, &error));
    ASSERT_CONTAINS(error.message, "sweep.yaml:2:");
    ASSERT_CONTAINS(error.message, mistakes[_i][1]);
}
END_TEST

START_TEST(derived_may_hold_an_anchor_as_any_unknown_key_may)
{
    struct pl_sweep *sweep = valid_sweep(HEUN "derived: &n [a, b]\nlabel: *n");
    assert_runs(sweep, "label", "a; b");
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
    ck_assert_str_eq(pl_sweep_report(sweep)->title, "A");
    ck_assert_uint_eq(pl_sweep_swept(sweep).count, 3);
    pl_settings_destroy(settings);
    pl_sweep_destroy(sweep);
}
END_TEST

TEST_SUITE("table")
{
    tcase_add_loop_test(tests, the_table_follows_from_what_is_swept, 0, COUNT(cases));
    tcase_add_loop_test(tests, mistakes_are_found_with_their_line, 0, COUNT(mistakes));
    tcase_add_test(tests, derived_may_hold_an_anchor_as_any_unknown_key_may);
    tcase_add_test(tests, headings_are_as_written_where_values_would_scatter);
}
