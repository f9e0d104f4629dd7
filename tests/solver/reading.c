/* The monitor, the solution, the operators and the modes. */
#include "solver/fixture.h"

#include "solver/solver.h"

#include <math.h>

struct watch {
    size_t calls, stop_at;
    double residuals[64];
};

static int watch_cycle(void *context, size_t iteration, double residual)
{
    struct watch *watch = context;
    ck_assert_uint_eq(iteration, watch->calls);
    watch->residuals[watch->calls++] = residual;
    return iteration == watch->stop_at;
}

START_TEST(the_monitor_sees_the_history_and_can_end_it)
{
    struct pintlab_solver *solver = solver_with("scheme=heun-u2 nx=64 coarse=linear-fit");
    struct watch whole = {.stop_at = SIZE_MAX};
    pintlab_set_monitor(solver, watch_cycle, &whole);
    ASSERT_DONE(solver, pintlab_solve(solver));
    size_t count;
    const double *history = pintlab_history(solver, &count);
    ck_assert_uint_eq(whole.calls, count);
    ck_assert_mem_eq(whole.residuals, history, count * sizeof *history);

    struct watch too_late = {.stop_at = count - 1};
    pintlab_set_monitor(solver, watch_cycle, &too_late);
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_str_eq(pintlab_error(solver), "");

    struct watch early = {.stop_at = 2};
    pintlab_set_monitor(solver, watch_cycle, &early);
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_STOPPED, "iteration 2");
    history = pintlab_history(solver, &count);
    ck_assert_uint_eq(count, 3);
    ck_assert_mem_eq(whole.residuals, history, count * sizeof *history);
    ck_assert_str_eq(pintlab_result(solver, "status"), "max-iterations");
    ASSERT_CONTAINS(pintlab_result(solver, "message"), "stopped");
    ASSERT_DONE(solver, pintlab_compare(solver));
    pintlab_destroy(solver);
}
END_TEST

enum { NX = 40 };

/* Forward Euler with first-order upwinding at CFL number 1 moves the profile one cell a step. */
static int check_shifted(void *context, size_t n, const double *values)
{
    size_t *next = context;
    ck_assert_uint_eq(n, (*next)++);
    for (size_t j = 0; j < NX; j++) {
        const double x = -1 + 2 * ((double)j - (double)n) / NX;
        ck_assert_double_eq_tol(values[j], sin(M_PI * x), 1e-9);
    }
    return n == 20;
}

START_TEST(the_solution_comes_in_natural_order)
{
    struct pintlab_solver *solver =
        solved_with("scheme=euler-u1 cfl=1 nx=40 nt=27 m=4 initial=sin(pi*x)");
    ck_assert_double_lt(pintlab_result_number(solver, "error_vs_exact"), 1e-9);
    size_t next = 0;
    ASSERT_DONE(solver, pintlab_read_solution(solver, 0, 19, check_shifted, &next));
    ck_assert_uint_eq(next, 20);
    next = 18;
    ASSERT_CODE(solver, pintlab_read_solution(solver, 18, 27, check_shifted, &next),
                PINTLAB_STOPPED, "20");
    ck_assert_uint_eq(next, 21);
    double values[NX];
    ASSERT_DONE(solver, pintlab_solution(solver, 27, values));
    next = 27;
    check_shifted(&next, 27, values);
    ASSERT_CODE(solver, pintlab_solution(solver, 28, values), PINTLAB_BAD_INPUT, "nt = 27");
    ASSERT_CODE(solver, pintlab_read_solution(solver, 3, 2, check_shifted, &next),
                PINTLAB_BAD_INPUT, "after the last");
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    pintlab_destroy(solver);
}
END_TEST

/* Backward Euler at CFL number c has Phi_E = {0: 1} and Phi_I = {-1: -c, 0: 1 + c}. */
START_TEST(each_level_has_its_operator)
{
    struct pintlab_solver *solver =
        solver_with("scheme=beuler-u1 cfl=0.5 nx=16 levels=3 coarse=rediscretize");
    ASSERT_DONE(solver, pintlab_build(solver));
    ptrdiff_t first;
    size_t count;
    for (size_t level = 0; level < 3; level++) {
        const double c = 0.5 * (double)(1U << level);
        const double scale =
            pintlab_operator(solver, level, PINTLAB_EXPLICIT_PART, &first, &count)[0];
        ck_assert(first == 0 && count == 1);
        const double *weights =
            pintlab_operator(solver, level, PINTLAB_IMPLICIT_PART, &first, &count);
        ck_assert(first == -1 && count == 2);
        ck_assert_double_eq_tol(weights[0] / scale, -c, 1e-14);
        ck_assert_double_eq_tol(weights[1] / scale, 1 + c, 1e-14);
    }
    ck_assert_ptr_null(pintlab_operator(solver, 3, PINTLAB_EXPLICIT_PART, &first, &count));
    ck_assert_uint_eq(count, 0);
    pintlab_destroy(solver);
}
END_TEST

/* At CFL number 1/4, |lambda|^2 = 1 - 3/4 sin^2(theta/2); at 1/2, |mu| = cos(theta/2). */
START_TEST(modes_come_by_column)
{
    struct pintlab_solver *solver =
        solver_with("scheme=euler-u1 cfl=1/4 nx=12 coarse=rediscretize");
    ASSERT_DONE(solver, pintlab_analyze(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "analyzed");
    ck_assert_str_eq(pintlab_result(solver, "iterations"), "");
    size_t count;
    double worst = 0;
    for (size_t k = 0; k <= 6; k++) {
        const double theta = 2 * M_PI * (double)k / 12;
        ck_assert_double_eq_tol(pintlab_modes(solver, "theta", &count)[k], theta, 1e-14);
        ck_assert_double_eq_tol(pintlab_modes(solver, "abs_lambda", &count)[k],
                                sqrt(1 - 0.75 * pow(sin(theta / 2), 2)), 1e-14);
        ck_assert_double_eq_tol(pintlab_modes(solver, "abs_mu", &count)[k], cos(theta / 2), 1e-14);
        worst = test_max(worst, pintlab_modes(solver, "bound", &count)[k]);
    }
    ck_assert_double_eq(pintlab_result_number(solver, "bound"), worst);
    size_t columns = 0;
    for (; pintlab_modes(solver, pl_mode_column(columns), &count) != NULL; columns++) {
        ck_assert_uint_eq(count, 7);
    }
    ck_assert_uint_eq(columns, 6);
    ck_assert_str_eq(pl_mode_column(columns), "theta_y");
    ck_assert_ptr_null(pintlab_mode_column(columns)); /* a program may read all that it lists */
    ck_assert_ptr_null(pintlab_modes(solver, "status", &count));
    pintlab_destroy(solver);
}
END_TEST

START_TEST(analysis_keeps_an_earlier_solve)
{
    struct pintlab_solver *solver = solved_with("scheme=ssprk3-u3 nx=128 m=4");
    ASSERT_DONE(solver, pintlab_analyze(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    ck_assert_double_eq_tol(pintlab_result_number(solver, "predicted_iterations"),
                            pintlab_result_number(solver, "iterations"), 1.5);
    pintlab_destroy(solver);

    struct decay decay;
    solver = decay_solver(&decay);
    ASSERT_CODE(solver, pintlab_analyze(solver), PINTLAB_BAD_INPUT, "Fourier analysis");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_CODE(solver, pintlab_analyze(solver), PINTLAB_BAD_INPUT, "Fourier analysis");
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    pintlab_destroy(solver);
}
END_TEST

START_TEST(the_columns_are_listed_with_their_types)
{
    struct pintlab_solver *solver = solved_with("scheme=theta nx=8");
    size_t options = 0;
    for (size_t i = 0; pintlab_column(solver, i) != NULL; i++) {
        ck_assert_ptr_nonnull(pintlab_result(solver, pintlab_column(solver, i)));
        options += strcmp(pintlab_column(solver, i), "option.theta") == 0;
    }
    ck_assert_uint_eq(options, 1);
    ck_assert_str_eq(pintlab_column(solver, 0), "scheme");
    ck_assert_str_eq(pintlab_mode_column(0), "theta");
    static const char *const names[][2] = {[PINTLAB_TEXT] = {"label", "status"},
                                           [PINTLAB_WHOLE] = {"nx", "iterations"},
                                           [PINTLAB_REAL] = {"cfl", "speedup"}};
    for (size_t type = 0; type < COUNT(names); type++) {
        ck_assert_uint_eq(pintlab_column_type(names[type][0]), type);
        ck_assert_uint_eq(pintlab_column_type(names[type][1]), type);
    }
    pintlab_destroy(solver);
}
END_TEST

TEST_SUITE("reading")
{
    tcase_add_test(tests, the_monitor_sees_the_history_and_can_end_it);
    tcase_add_test(tests, the_solution_comes_in_natural_order);
    tcase_add_test(tests, each_level_has_its_operator);
    tcase_add_test(tests, modes_come_by_column);
    tcase_add_test(tests, the_columns_are_listed_with_their_types);
    tcase_add_test(tests, analysis_keeps_an_earlier_solve);
}
