/* The columns of a run against their definitions. */
#include "solver/fixture.h"

#include "base/clock.h"
#include "solver/columns.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <unistd.h>

static double number(const struct pintlab_solver *solver, const char *column)
{
    return pintlab_result_number(solver, column);
}

START_TEST(ratios_follow_from_the_history)
{
    struct pintlab_solver *solver = solved_with("scheme=heun-u2 nx=64 coarse=linear-fit threads=3");
    size_t count;
    const double *history = pintlab_history(solver, &count);
    const double ratio = history[count - 1] / history[0];
    const double cycles = (double)count - 1;
    ck_assert_double_le(ratio, 1e-10);
    ck_assert_double_gt(history[count - 2] / history[0], 1e-10);
    ck_assert_double_eq(number(solver, "iterations"), cycles);
    ck_assert_double_eq(number(solver, "residual_ratio"), ratio);
    ck_assert_double_eq_tol(pow(number(solver, "convergence_factor"), cycles) / ratio, 1, 1e-12);
    ck_assert_double_eq_tol(number(solver, "speedup") * number(solver, "solve_seconds"),
                            number(solver, "sequential_seconds"), 1e-7);
    /* Psi has Phi's five entries, on half as many steps. */
    ck_assert_double_eq(number(solver, "coarse_nonzeros"), 5);
    ck_assert_double_eq(number(solver, "operator_complexity"), 1.5);
    ck_assert_double_eq(number(solver, "threads_used"), 3);
    ck_assert_double_eq(number(solver, "ranks"), 1);
    ck_assert_double_gt(number(solver, "break_even_cores"), 1);
    for (size_t c = 0; c < PL_COLUMN_COUNT; c++) {
        const bool empty =
            c == PL_COLUMN_MESSAGE || c == PL_COLUMN_CAVEAT || c == PL_COLUMN_PREDICTED_ITERATIONS;
        ck_assert_msg((pintlab_result(solver, pl_columns[c].name)[0] == '\0') == empty, "%s",
                      pl_columns[c].name);
    }
    pintlab_destroy(solver);
}
END_TEST

/* Backward Euler gives 2 (1 + dt)^-n where the equation has 2 e^-t. */
START_TEST(errors_are_taken_at_the_final_time)
{
    struct decay decay;
    struct pintlab_solver *solver = decay_solver(&decay);
    const double sequential[] = {pow(17.0 / 16, -32), 2 * pow(17.0 / 16, -32)};
    set_keys(solver, "max_iterations=1 guess=zero");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    double u[2];
    ASSERT_DONE(solver, pintlab_solution(solver, 32, u));
    ck_assert_double_gt(fabs(u[1] - sequential[1]), 1e-4);
    ck_assert_str_eq(pintlab_result(solver, "status"), "max-iterations");
    ck_assert_double_eq_tol(number(solver, "error_vs_sequential"), fabs(u[1] - sequential[1]),
                            1e-14);
    ck_assert_double_eq_tol(number(solver, "error_vs_exact"), fabs(u[1] - 2 * exp(-2)), 1e-14);
    ck_assert_str_eq(pintlab_result(solver, "break_even_cores"), "");
    ck_assert_str_eq(pintlab_result(solver, "bound"), "");

    decay.plugin.exact = NULL;
    set_keys(solver, "max_iterations=50");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_double_lt(number(solver, "error_vs_sequential"), 1e-13);
    ck_assert_str_eq(pintlab_result(solver, "error_vs_exact"), "");
    pintlab_destroy(solver);
}
END_TEST

/* Only u[0] is NaN, and the sound u[1] comes after it. */
START_TEST(nan_is_never_a_small_error)
{
    struct decay decay;
    struct pintlab_solver *solver = decay_solver(&decay);
    decay.nan_after = 1;
    set_keys(solver, "nt=33"); /* the last point is no C-point, so a fine step makes it */
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "diverged");
    ck_assert_str_eq(pintlab_result(solver, "residual_ratio"), "inf");
    ck_assert_str_eq(pintlab_result(solver, "error_vs_sequential"), "inf");
    ck_assert_double_eq(number(solver, "error_vs_exact"), INFINITY);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_diverging_run_is_a_result_with_a_cause)
{
    struct pintlab_solver *solver = solved_with("scheme=heun-u2 nx=64 nt=1024 coarse=rediscretize");
    ck_assert_str_eq(pintlab_result(solver, "status"), "diverged");
    ck_assert_int_eq(diagnosis_of(solver).cause, PL_CAUSE_UNSTABLE_PSI);
    ck_assert_double_gt(number(solver, "error_vs_sequential"), 1);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(warnings_reach_the_message_once)
{
    struct pintlab_solver *solver = solved_with("scheme=heun-u2 nx=16 cfl=0.6 coarse=ideal");
    char first[1024];
    snprintf(first, sizeof first, "%s", pintlab_result(solver, "message"));
    ASSERT_CONTAINS(first, "0.5");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_str_eq(pintlab_result(solver, "message"), first);
    ck_assert_str_eq(pintlab_result(solver, "error_vs_exact"), "");
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_failed_step_fails_the_run)
{
    struct decay decay;
    struct pintlab_solver *solver = decay_solver(&decay);
    decay.fails_after = 1;
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_FAILED, "the fuel ran out");
    ck_assert_str_eq(pintlab_result(solver, "status"), "failed");
    ASSERT_CONTAINS(pintlab_result(solver, "message"), "the fuel ran out");
    ck_assert_str_eq(pintlab_result(solver, "iterations"), "");

    decay.fails_after = INFINITY;
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    decay.fails_after = 1;
    ASSERT_CODE(solver, pintlab_compare(solver), PINTLAB_FAILED, "the fuel ran out");
    ck_assert_str_eq(pintlab_result(solver, "status"), "failed");
    pintlab_destroy(solver);
}
END_TEST

START_TEST(the_cyclic_solution_is_zero)
{
    struct pintlab_solver *solver =
        solved_with("scheme=ssprk3-u3 nx=32 reaction=1 time_periodic=true");
    double u[32];
    double largest = 0;
    ASSERT_DONE(solver, pintlab_solution(solver, 32, u));
    for (size_t j = 0; j < COUNT(u); j++) {
        largest = test_max(largest, fabs(u[j]));
    }
    ck_assert_double_lt(largest, 1e-8);
    ck_assert_double_eq(number(solver, "error_vs_sequential"), largest);
    ck_assert_double_eq(number(solver, "error_vs_exact"), largest);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_guess_that_is_the_solution_has_no_ratio)
{
    struct pintlab_solver *solver = solved_with("scheme=heun-u2 nx=16 initial=0 guess=zero");
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    ck_assert_str_eq(pintlab_result(solver, "iterations"), "0");
    ck_assert_str_eq(pintlab_result(solver, "residual_ratio"), "");
    ck_assert_str_eq(pintlab_result(solver, "convergence_factor"), "");
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_solve_that_only_the_inflow_drives_has_no_prediction)
{
    struct pintlab_solver *solver =
        solved_with("scheme=heun-u2 nx=16 initial=0 guess=zero boundary=inflow inflow=t^4");
    ck_assert_double_gt(number(solver, "iterations"), 0);
    ASSERT_DONE(solver, pintlab_analyze(solver));
    ck_assert_str_eq(pintlab_result(solver, "predicted_iterations"), "");
    ASSERT_CONTAINS(pintlab_result(solver, "message"), "leaves out the inflow");
    pintlab_destroy(solver);
}
END_TEST

static int dawdle(void *context, size_t iteration, double residual)
{
    (void)iteration, (void)residual;
    const double start = pl_seconds();
    usleep(2000);
    *(double *)context += pl_seconds() - start;
    return 0;
}

/* The times are of separate parts of the call, so they cannot add up to more than it took. */
START_TEST(the_monitor_is_not_on_the_clock)
{
    struct pintlab_solver *solver = solver_with("scheme=heun-u2 nx=16 threads=1");
    double dawdled = 0;
    pintlab_set_monitor(solver, dawdle, &dawdled);
    const double start = pl_seconds();
    ASSERT_DONE(solver, pintlab_solve(solver));
    const double whole = pl_seconds() - start;
    ck_assert_double_gt(dawdled, 0.002);
    ck_assert_double_le(number(solver, "setup_seconds") + number(solver, "solve_seconds") + dawdled,
                        whole);
    pintlab_destroy(solver);
}
END_TEST

TEST_SUITE("record")
{
    tcase_add_test(tests, ratios_follow_from_the_history);
    tcase_add_test(tests, errors_are_taken_at_the_final_time);
    tcase_add_test(tests, nan_is_never_a_small_error);
    tcase_add_test(tests, a_diverging_run_is_a_result_with_a_cause);
    tcase_add_test(tests, warnings_reach_the_message_once);
    tcase_add_test(tests, a_failed_step_fails_the_run);
    tcase_add_test(tests, the_cyclic_solution_is_zero);
    tcase_add_test(tests, a_guess_that_is_the_solution_has_no_ratio);
    tcase_add_test(tests, a_solve_that_only_the_inflow_drives_has_no_prediction);
    tcase_add_test(tests, the_monitor_is_not_on_the_clock);
}
