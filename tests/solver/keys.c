/* Setting keys, and calls that are wrong. */
#include "solver/fixture.h"

#include "config.h"

#include <math.h>

START_TEST(keys_are_resolved_together)
{
    struct pintlab_solver *solver = solver_with("nt=4*nx nx=2^4 scheme=heun-u2");
    ck_assert_str_eq(pintlab_result(solver, "nt"), "");
    ck_assert_uint_eq(pintlab_points(solver), 0);
    ASSERT_DONE(solver, pintlab_build(solver));
    ck_assert_str_eq(pintlab_result(solver, "nt"), "64");
    ck_assert_uint_eq(pintlab_points(solver), 16);
    ck_assert_uint_eq(pintlab_steps(solver), 64);
    ck_assert_str_eq(pintlab_result(solver, "coarse"), "auto");
    ck_assert_str_eq(pintlab_result(solver, "status"), "");
    ck_assert_ptr_null(pintlab_result(solver, "no_such_column"));
    ck_assert_double_nan(pintlab_result_number(solver, "no_such_column"));
    ck_assert_double_nan(pintlab_result_number(solver, "iterations"));
    ck_assert_double_nan(pintlab_result_number(solver, "scheme"));
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_later_value_replaces_and_null_restores)
{
    struct pintlab_solver *solver = solver_with("scheme=heun-u2 nx=8 max_iterations=3 NX=12");
    set_keys(solver, "Max-Iterations=7");
    ASSERT_DONE(solver, pintlab_set_number(solver, "cfl", 1.0 / 3));
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_uint_eq(pintlab_points(solver), 12);
    ck_assert_double_eq(pintlab_result_number(solver, "max_iterations"), 7);
    ck_assert_double_eq(pintlab_result_number(solver, "cfl"), 1.0 / 3);

    ASSERT_DONE(solver, pintlab_set(solver, "max_iterations", NULL));
    ck_assert_str_eq(pintlab_result(solver, "status"), "");
    ASSERT_DONE(solver, pintlab_build(solver));
    ck_assert_double_eq(pintlab_result_number(solver, "max_iterations"), 50);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_refused_key_changes_nothing)
{
    struct pintlab_solver *solver = solved_with("scheme=heun-u2 nx=8");
    ASSERT_CODE(solver, pintlab_set(solver, "relaxtion", "F"), PINTLAB_BAD_INPUT, "'relaxation'");
    ASSERT_CODE(solver, pintlab_set(solver, "relaxtion", NULL), PINTLAB_BAD_INPUT, "'relaxation'");
    ASSERT_CODE(solver, pintlab_set(solver, "nx", "[8, 16]"), PINTLAB_BAD_INPUT, "sweep of 2");
    ASSERT_CODE(solver, pintlab_set(solver, "nx=8", "8"), PINTLAB_BAD_INPUT, "name");
    ASSERT_CODE(solver, pintlab_set(solver, NULL, "8"), PINTLAB_BAD_INPUT, "name");
    ASSERT_CODE(solver, pintlab_set_number(solver, "cfl", NAN), PINTLAB_BAD_INPUT, "finite");
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_str_eq(pintlab_error(solver), "");
    pintlab_destroy(solver);
}
END_TEST

START_TEST(bad_values_are_found_before_the_work_and_can_be_mended)
{
    struct pintlab_solver *solver = solver_with("nx=8");
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_BAD_INPUT, "scheme");
    set_keys(solver, "scheme=heun-u2 nt=nx/3");
    ASSERT_CODE(solver, pintlab_analyze(solver), PINTLAB_BAD_INPUT, "nt");
    ck_assert_str_eq(pintlab_result(solver, "status"), "failed");
    ck_assert_str_eq(pintlab_result(solver, "message"), pintlab_error(solver));
    set_keys(solver, "nt=nx");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    pintlab_destroy(solver);
}
END_TEST

START_TEST(there_is_nothing_to_read_before_a_solve)
{
    struct pintlab_solver *solver = solver_with("scheme=heun-u2 nx=8");
    double values[8];
    size_t count = 1;
    ptrdiff_t first;
    ASSERT_CODE(solver, pintlab_compare(solver), PINTLAB_BAD_INPUT, "pintlab_solve first");
    ASSERT_CODE(solver, pintlab_solution(solver, 0, values), PINTLAB_BAD_INPUT, "pintlab_solve");
    ck_assert_ptr_null(pintlab_history(solver, &count));
    ck_assert_uint_eq(count, 0);
    ck_assert_ptr_null(pintlab_modes(solver, "bound", &count));
    ck_assert_ptr_null(pintlab_operator(solver, 0, PINTLAB_EXPLICIT_PART, &first, &count));
    pintlab_destroy(solver);
    pintlab_destroy(NULL);
    ck_assert_str_eq(pintlab_version(), PACKAGE_VERSION);
}
END_TEST

START_TEST(the_last_scheme_given_is_the_one_used)
{
    struct decay decay;
    struct pintlab_solver *solver = decay_solver(&decay);
    set_keys(solver, "scheme=sdirk3-u3 nx=8");
    ASSERT_DONE(solver, pintlab_build(solver));
    ck_assert_uint_eq(pintlab_points(solver), 8);
    ASSERT_DONE(solver, pintlab_set_scheme(solver, &decay.plugin));
    ASSERT_DONE(solver, pintlab_build(solver));
    ck_assert_uint_eq(pintlab_points(solver), 2);
    pintlab_destroy(solver);
}
END_TEST

TEST_SUITE("keys")
{
    tcase_add_test(tests, keys_are_resolved_together);
    tcase_add_test(tests, a_later_value_replaces_and_null_restores);
    tcase_add_test(tests, a_refused_key_changes_nothing);
    tcase_add_test(tests, bad_values_are_found_before_the_work_and_can_be_mended);
    tcase_add_test(tests, there_is_nothing_to_read_before_a_solve);
    tcase_add_test(tests, the_last_scheme_given_is_the_one_used);
}
