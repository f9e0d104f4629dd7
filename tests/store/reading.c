/* Reading a results folder: that of the first release, one of a later release, and damaged ones. */
#include "base/memory.h"
#include "store/files/file.h"
#include "store/scratch.h"
#include "store/stored_spec.h"

#include <math.h>
#include <stdlib.h>

#define FIRST_LINE "pintlab-results\t1\n"
#define RUN_A "000000000000000a"
#define FOLDER_A "runs/" RUN_A

static struct pl_results *open_folder(const char *folder)
{
    struct pl_error error;
    struct pl_results *results = pl_results_open(folder, NULL, &error);
    ASSERT_OK(results != NULL, error);
    return results;
}

static struct pl_results *open_first_release(void)
{
    struct pl_error error;
    ck_assert_msg(getenv("SRCDIR") != NULL, "run this through make check");
    char *folder = pl_format(&error, "%s/tests/store/format-1", getenv("SRCDIR"));
    struct pl_results *results = open_folder(folder);
    free(folder);
    return results;
}

static struct pl_results *open_three_runs(void)
{
    scratch_write_text(".", "manifest.txt",
                       FIRST_LINE "command\trun\nnew line\t1\nkeys\tnx\tnew_key\ncpu\tlogin node\n"
                                  "compiler\tcc\nrun\t" RUN_A "\t8\t1\nrun\t000000000000000b\t16\n"
                                  "run\t000000000000000c\t32\t3\nend\n");
    return open_folder(".");
}

START_TEST(the_first_release_has_its_title_and_table)
{
    struct pl_results *results = open_first_release();
    struct pl_error error;
    struct pl_manifest manifest;
    struct pl_stored_spec stored;
    ASSERT_OK(pl_manifest_read(pl_results_folder(results), &manifest, &error), error);
    ASSERT_OK(pl_stored_spec_read(&manifest, (struct pl_names){0}, &stored, &error), error);
    ck_assert_str_eq(stored.spec.title, "A folder of format 1");
    ck_assert_str_eq(pl_names_at(stored.spec.table.rows, 0), "cfl");
    pl_stored_spec_free(&stored);
    pl_manifest_free(&manifest);
    pl_results_close(results);
}
END_TEST

START_TEST(the_first_release_has_its_cells)
{
    struct pl_results *results = open_first_release();
    ck_assert_uint_eq(pl_results_count(results), 2);
    ck_assert_str_eq(pl_results_cell(results, 0, "label"), "tab\tand \\ backslash");
    ck_assert_str_eq(pl_results_cell(results, 0, "iterations"), "1");
    ck_assert_str_eq(pl_results_cell(results, 1, "cfl"), "0.25");
    ck_assert_str_eq(pl_results_heading(results, 1, "cfl"), "1/nx");
    ck_assert_str_eq(pl_results_heading(results, 1, "nx"), "4");
    ck_assert_str_eq(pl_results_cell(results, 1, "no such column"), "");
    pl_results_close(results);
}
END_TEST

/* Its runs are first-order upwinding on 4 points, with lambda = 1 - cfl + cfl exp(-i theta). */
START_TEST(the_first_release_has_its_numbers)
{
    struct pl_error error;
    struct pl_results *results = open_first_release();
    struct pl_numbers numbers;
    ASSERT_OK(pl_results_history(results, 0, &numbers, &error), error);
    ck_assert(numbers.rows == 2 && numbers.values[2] == 1 && numbers.values[3] == 0);
    free(numbers.values);
    ASSERT_OK(pl_results_modes(results, 1, &numbers, &error), error);
    ck_assert_uint_eq(numbers.rows, 3);
    ck_assert(isnan(numbers.values[PL_MODES_LFA]));
    ck_assert_double_eq_tol(numbers.values[PL_MODES_COLUMNS + PL_MODES_ABS_LAMBDA],
                            hypot(0.75, 0.25), 1e-15);
    free(numbers.values);

    struct pl_solution_sample sample;
    ASSERT_OK(pl_results_solution(results, 0, 3, &sample, &error), error);
    ck_assert(sample.times == 9 && sample.time.stride == 3 && sample.numbers.rows == 3);
    ck_assert(pl_grid_values(&sample.grid) == 4 && sample.x.stride == 2 &&
              sample.numbers.columns == 2);
    const double moved[] = {-1, 0, -0.5, 0.5, 0, -1}; /* u = x, by one point a step */
    for (size_t i = 0; i < COUNT(moved); i++) {
        ck_assert_double_eq(sample.numbers.values[i], moved[i]);
    }
    free(sample.numbers.values);
    ASSERT_OK(pl_results_solution(results, 1, 3, &sample, &error), error);
    ck_assert_uint_eq(sample.numbers.rows, 0);
    pl_results_close(results);
}
END_TEST

START_TEST(what_a_later_release_adds_is_passed_over)
{
    scratch_write_text(FOLDER_A, "run.txt", FIRST_LINE "new\t1\nstatus\tconverged\ncpu\tA\nend\n");
    scratch_write_text(FOLDER_A, "history.csv", "iteration,residual,new\n0,2,3\n1,inf,4\n");
    scratch_write_text("runs/000000000000000c", "run.txt",
                       FIRST_LINE "status\tfailed\ncpu\tB\nend\n");
    struct pl_results *results = open_three_runs();
    ck_assert_str_eq(pl_results_cell(results, 0, "new_key"), "1");
    ck_assert_str_eq(pl_results_cell(results, 0, "status"), "converged");
    ck_assert(!pl_results_done(results, 1));
    ck_assert_str_eq(pl_results_cell(results, 1, "new_key"), "");
    ck_assert_str_eq(pl_results_cell(results, 1, "status"), "pending");
    const struct pl_overview *overview = pl_results_overview(results);
    ck_assert_str_eq(overview->provenance_names.names[2], "cpu");
    ck_assert_str_eq(overview->provenance_values.names[2], "A; B");
    ck_assert_str_eq(overview->provenance_values.names[1], "cc");
    struct pl_error error;
    struct pl_numbers history;
    ASSERT_OK(pl_results_history(results, 0, &history, &error), error);
    ck_assert(history.rows == 2 && history.values[1] == 2 && isinf(history.values[3]));
    free(history.values);
    pl_results_close(results);
}
END_TEST

static const char *const bad_manifests[][2] = {
    {"", "did not write it"},
    {"pintlab-results\t2\nend\n", "use a newer pintlab"},
    {FIRST_LINE "run\t" RUN_A "\n", "cut short"},
    {FIRST_LINE "end\n", "lists no runs"},
    {FIRST_LINE "run\t../../../../../a\nend\n", "line 2 is damaged"},
    {FIRST_LINE "run\nend\n", "line 2 is damaged"},
};

START_TEST(a_bad_manifest_is_refused)
{
    struct pl_error error;
    ck_assert_ptr_null(pl_results_open(".", NULL, &error));
    ASSERT_CONTAINS(error.message, "not a results folder");
    scratch_write_text(".", "manifest.txt", bad_manifests[_i][0]);
    ck_assert_ptr_null(pl_results_open(".", NULL, &error));
    ASSERT_CONTAINS(error.message, bad_manifests[_i][1]);
}
END_TEST

START_TEST(bad_numbers_are_refused)
{
    static const char *const rows[] = {"h\n0,1\n1\n", "h\n0,1\n1,2x\n", "h\n0,1\n\n1,2",
                                       "h\n0,1\n1"};
    struct pl_error error;
    struct pl_results *results = open_three_runs();
    for (size_t i = 0; i < COUNT(rows); i++) {
        struct pl_numbers history;
        scratch_write_text(FOLDER_A, "history.csv", rows[i]);
        ck_assert(!pl_results_history(results, 0, &history, &error));
        ASSERT_CONTAINS(error.message, "history.csv': line 3");
    }
    pl_results_close(results);
}
END_TEST

/* The file has room for two values, so only the first shape fits. */
START_TEST(a_solution_must_fit_its_shape)
{
    static const char *const shapes[] = {"2,",   "3,", "2, 2",   "0, 1",
                                         "1, 0", "x",  "-1, -1", "4294967296, 4294967296"};
    struct pl_error error;
    struct pl_results *results = open_three_runs();
    for (size_t i = 0; i < COUNT(shapes); i++) {
        char bytes[128 + 2 * sizeof(double)] = "\x93NUMPY\1\0\x76";
        snprintf(bytes + 10, 118, "{'descr': '<f8', 'fortran_order': False, 'shape': (%s), }",
                 shapes[i]);
        scratch_write(FOLDER_A, "solution.npy", bytes, sizeof bytes);
        struct pl_solution_sample sample;
        ck_assert_int_eq(pl_results_solution(results, 0, 10, &sample, &error), i == 0);
        ck_assert_uint_eq(sample.numbers.columns, i == 0 ? 2 : 0);
        free(sample.numbers.values);
    }
    pl_results_close(results);
}
END_TEST

TEST_SUITE("reading")
{
    scratch_use(tests);
    tcase_add_test(tests, the_first_release_has_its_title_and_table);
    tcase_add_test(tests, the_first_release_has_its_cells);
    tcase_add_test(tests, the_first_release_has_its_numbers);
    tcase_add_test(tests, what_a_later_release_adds_is_passed_over);
    tcase_add_loop_test(tests, a_bad_manifest_is_refused, 0, COUNT(bad_manifests));
    tcase_add_test(tests, bad_numbers_are_refused);
    tcase_add_test(tests, a_solution_must_fit_its_shape);
}
