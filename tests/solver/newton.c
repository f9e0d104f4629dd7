/* coarse: newton and guess: coarse-grid, against sequential stepping. */
#include "solver/fixture.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

static double result_of(const struct pintlab_solver *solver, const char *column)
{
    return pintlab_result_number(solver, column);
}

static struct pintlab_solver *newton_with(const char *keys)
{
    struct pintlab_solver *solver = solver_with("coarse=newton guess=coarse-grid m=8 threads=1");
    set_keys(solver, keys);
    return solver;
}

static void assert_solves(struct pintlab_solver *solver, double most_cycles)
{
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    ck_assert_double_le(result_of(solver, "iterations"), most_cycles);
    ck_assert_double_le(result_of(solver, "error_vs_sequential"), 1e-8);
}

START_TEST(a_linear_step_takes_three_cycles_and_one_jacobian)
{
    static const char *const cases[] = {"scheme=variable-speed guess=random",
                                        "scheme=variable-speed", "scheme=heat diffusion=0.001",
                                        "scheme=acoustics", "scheme=ssprk3-u3 boundary=inflow"};
    struct pintlab_solver *solver = newton_with("nx=50 nt=203");
    set_keys(solver, cases[_i]);
    assert_solves(solver, 3);
    const double sweeps = result_of(solver, "probe_sweeps");
    set_keys(solver, "max_iterations=1");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_double_eq(result_of(solver, "probe_sweeps"), sweeps);
    pintlab_destroy(solver);
}
END_TEST

/* Quadratic convergence squares the factor of one cycle in the next. */
START_TEST(lorenz_converges_quadratically_and_beats_rediscretization)
{
    struct pintlab_solver *solver = newton_with("scheme=lorenz final_time=4 nt=256");
    assert_solves(solver, 8); /* half of what stepping through takes */
    size_t count;
    const double *r = pintlab_history(solver, &count);
    size_t k = count - 1;
    while (r[k] < 1e-12) { /* which is rounding */
        k--;
    }
    ck_assert_uint_ge(k, 2);
    ck_assert_double_ge(log(r[k] / r[k - 1]) / log(r[k - 1] / r[k - 2]), 1.8);
    set_keys(solver, "coarse=rediscretize");
    assert_solves(solver, 25);
    ck_assert_double_gt(result_of(solver, "iterations"), (double)count);
    pintlab_destroy(solver);
}
END_TEST

/* Euler's step for u' = u (1 - u) from 0.01. It refuses u outside [0, most]. */
struct logistic {
    struct pintlab_plugin plugin;
    size_t size, refusals, products;
    double most;
};

static size_t logistic_size(struct pintlab_context *context)
{
    return ((const struct logistic *)context->user_data)->size;
}

static int logistic_initial(struct pintlab_context *context, double *u)
{
    for (size_t j = 0; j < context->points; j++) {
        u[j] = 0.01;
    }
    return PINTLAB_SUCCESS;
}

static int logistic_step(struct pintlab_context *context, double t, double dt, const double *u,
                         double *next)
{
    (void)t;
    struct logistic *logistic = context->user_data;
    if (!(u[0] >= 0 && u[0] <= logistic->most)) {
        logistic->refusals++;
        return pintlab_fail(context, "out of range");
    }
    next[0] = u[0] + dt * u[0] * (1 - u[0]);
    return PINTLAB_SUCCESS;
}

static int logistic_jacobian(struct pintlab_context *context, double t, double dt, const double *u,
                             const double *v, double *product)
{
    (void)t;
    ((struct logistic *)context->user_data)->products++;
    product[0] = (1 + dt * (1 - 2 * u[0])) * v[0];
    return PINTLAB_SUCCESS;
}

static struct pintlab_solver *logistic_solver(struct logistic *logistic, bool has_jacobian)
{
    *logistic =
        (struct logistic){{PINTLAB_ABI, "logistic", .user_data = logistic, .step = logistic_step,
                           .state_size = logistic_size, .initial = logistic_initial,
                           .jacobian = has_jacobian ? logistic_jacobian : NULL},
                          .size = 1,
                          .most = 2};
    struct pintlab_solver *solver = newton_with("final_time=20 nt=1024 guess=zero");
    ASSERT_DONE(solver, pintlab_set_scheme(solver, &logistic->plugin));
    return solver;
}

/* At u = 0 the Jacobian is that of u' = u, so the first correction reaches 0.01 e^20. */
START_TEST(a_correction_that_makes_a_step_fail_is_damped)
{
    struct logistic logistic;
    struct pintlab_solver *solver = logistic_solver(&logistic, _i == 1);
    assert_solves(solver, 32); /* half of what stepping through takes */
    ck_assert_uint_gt(logistic.refusals, 0);
    ck_assert_int_eq(logistic.products > 0, _i == 1);
    set_keys(solver, "max_iterations=1");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_int_eq(diagnosis_of(solver).cause, PL_CAUSE_DAMPED);
    ASSERT_CONTAINS(pintlab_result(solver, "message"), "a step failed");
    ASSERT_CONTAINS(pintlab_result(solver, "message"), "guess: coarse-grid");
    set_keys(solver, "max_iterations=4 guess=coarse-grid");
    assert_solves(solver, 4);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_step_that_fails_on_the_solution_fails_the_run)
{
    struct logistic logistic;
    struct pintlab_solver *solver = logistic_solver(&logistic, false);
    logistic.most = 0.5;
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_FAILED, "out of range");
    set_keys(solver, "guess=coarse-grid");
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_FAILED, "nt = 512, the plugin 'logistic'");
    pintlab_destroy(solver);
    solver = newton_with("scheme=shallow-water nx=32 guess=random");
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_FAILED, "try guess: coarse-grid");
    pintlab_destroy(solver);
}
END_TEST

/* The half grid has 32 intervals and is stepped: 256 steps of one value. In the one cycle, each of
 * the 64 intervals takes one probe. */
START_TEST(probe_sweeps_counts_the_probes_and_the_guess)
{
    struct logistic logistic;
    struct pintlab_solver *solver = logistic_solver(&logistic, false);
    set_keys(solver, "nt=512 guess=coarse-grid max_iterations=1");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_double_eq(result_of(solver, "probe_sweeps"), 1.5);
    ck_assert_double_eq(result_of(solver, "coarse_nonzeros"), 1);
    pintlab_destroy(solver);
}
END_TEST

static double minmod(double a, double b)
{
    return a * b <= 0 ? 0 : fabs(a) < fabs(b) ? a : b;
}

/* Advection with limited slopes, which has no derivative where the state is flat. */
static int limited_step(struct pintlab_context *context, double t, double dt, const double *u,
                        double *next)
{
    (void)t;
    const size_t n = context->nx;
    const double c = dt / context->dx;
    for (size_t j = 0; j < n; j++) {
        const double left = u[(j + n - 1) % n];
        const double slope = minmod(u[j] - left, u[(j + 1) % n] - u[j]);
        const double left_slope = minmod(left - u[(j + n - 2) % n], u[j] - left);
        next[j] = u[j] - c * (u[j] - left + (1 - c) / 2 * (slope - left_slope));
    }
    return PINTLAB_SUCCESS;
}

START_TEST(a_limiter_does_not_widen_the_band_without_end)
{
    const struct pintlab_plugin plugin = {PINTLAB_ABI, "limited", .step = limited_step};
    struct pintlab_solver *solver = newton_with("nx=128 nt=192 m=4 cfl=0.5 initial=abs(x)<0.3");
    ASSERT_DONE(solver, pintlab_set_scheme(solver, &plugin));
    assert_solves(solver, 16);
    ck_assert_double_le(result_of(solver, "coarse_nonzeros"), 32);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_second_solve_repeats_the_first)
{
    struct pintlab_solver *solver =
        newton_with("scheme=conservation-law option.order=1 nx=32 nt=96");
    assert_solves(solver, 5);
    const double ratio = result_of(solver, "residual_ratio");
    const double sweeps = result_of(solver, "probe_sweeps");
    assert_solves(solver, 5);
    ck_assert_double_eq(result_of(solver, "residual_ratio"), ratio);
    ck_assert_double_eq(result_of(solver, "probe_sweeps"), sweeps);
    pintlab_destroy(solver);
}
END_TEST

static const struct grid {
    size_t nx, nt;
    double bend; /* t = s + bend s (s - 1), at s = n/nt */
    bool starts_from_file;
} grids[] = {{256, 512, 0, false},   {255, 515, 0, false}, {256, 128, 0, false},
             {255, 515, 0.5, false}, {256, 512, 0, true},  {256, 512, -0.5, true}};

static double wave(const struct grid *grid, size_t n, size_t j)
{
    const double s = (double)n / (double)grid->nt;
    const double x = -1 + 2 * (double)j / (double)grid->nx;
    return sin(acos(-1) * (x - s - grid->bend * s * (s - 1)));
}

/* Linear interpolation over a width H errs by up to (pi H)^2 / 8, and the scheme by far less. */
START_TEST(the_guess_is_the_half_grid_interpolated)
{
    const struct grid *grid = &grids[_i];
    double u[256];
    for (size_t j = 0; j < grid->nx; j++) {
        u[j] = wave(grid, 0, j);
    }
    char path[] = "/tmp/pintlab-wave-XXXXXX";
    save_states(path, 1, grid->nx, u);
    char keys[200];
    snprintf(keys, sizeof keys,
             "scheme=ssprk3-u3 coarse=auto m=2 final_time=1 max_iterations=0 nx=%zu nt=%zu "
             "time_map=s+(%g)*s*(s-1) %s=%s",
             grid->nx, grid->nt, grid->bend, grid->starts_from_file ? "initial_file" : "initial",
             grid->starts_from_file ? path : "sin(pi*x)");
    struct pintlab_solver *solver = newton_with(keys);
    ASSERT_DONE(solver, pintlab_solve(solver));
    unlink(path);
    double error = 0;
    for (size_t n = 0; n <= grid->nt; n += 2) {
        ASSERT_DONE(solver, pintlab_solution(solver, n, u));
        for (size_t j = 0; j < grid->nx; j++) {
            error = test_max(error, fabs(u[j] - wave(grid, n, j)));
        }
    }
    pintlab_destroy(solver);
    const double expected = pow(acos(-1) * 4 / (double)grid->nx, 2) / 8;
    ck_assert_double_eq_tol(error, expected, expected / 5);
}
END_TEST

START_TEST(tiny_grids_are_served)
{
    static const char *const times[] = {"nt=1", "nt=3", "nt=4", "nt=9 levels=1", "nt=23 threads=3"};
    for (size_t nx = 1; nx <= 5; nx++) {
        for (size_t i = 0; i < COUNT(times); i++) {
            char keys[96];
            snprintf(keys, sizeof keys, "scheme=conservation-law initial=0.6+x/4 m=4 nx=%zu %s", nx,
                     times[i]);
            struct pintlab_solver *solver = newton_with(keys);
            assert_solves(solver, 3);
            pintlab_destroy(solver);
        }
    }
}
END_TEST

START_TEST(what_cannot_be_served_is_refused_by_name)
{
    static const char *const cases[][2] = {
        {"scheme=burgers levels=3", "two levels, not 3"},
        {"scheme=burgers guess=nested", "use guess: coarse-grid"},
        {"scheme=sdirk2-u2 reaction=1 time_periodic=true guess=zero", "initial-value problems"},
        {"scheme=sdirk2-u2 reaction=1 time_periodic=true coarse=auto", "time_periodic lacks"},
        {"scheme=sdirk2-u2", "learns Psi during the cycles"},
        {"scheme=sdirk2-u2 coarse=auto", "not from guess: coarse-grid"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        struct pintlab_solver *solver = newton_with(cases[i][0]);
        ASSERT_CODE(solver, pintlab_analyze(solver), PINTLAB_BAD_INPUT, cases[i][1]);
        pintlab_destroy(solver);
    }
    struct logistic logistic;
    struct pintlab_solver *solver = logistic_solver(&logistic, false);
    logistic.size = 129;
    ASSERT_CODE(solver, pintlab_solve(solver), PINTLAB_BAD_INPUT, "its Jacobian is dense");
    pintlab_destroy(solver);
}
END_TEST

TEST_SUITE("newton")
{
    tcase_add_loop_test(tests, a_linear_step_takes_three_cycles_and_one_jacobian, 0, 5);
    tcase_add_test(tests, lorenz_converges_quadratically_and_beats_rediscretization);
    tcase_add_loop_test(tests, a_correction_that_makes_a_step_fail_is_damped, 0, 2);
    tcase_add_test(tests, a_step_that_fails_on_the_solution_fails_the_run);
    tcase_add_test(tests, probe_sweeps_counts_the_probes_and_the_guess);
    tcase_add_test(tests, a_limiter_does_not_widen_the_band_without_end);
    tcase_add_test(tests, a_second_solve_repeats_the_first);
    tcase_add_loop_test(tests, the_guess_is_the_half_grid_interpolated, 0, COUNT(grids));
    tcase_add_test(tests, tiny_grids_are_served);
    tcase_add_test(tests, what_cannot_be_served_is_refused_by_name);
}
