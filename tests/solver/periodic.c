/* Forced time-periodic problems, against the state that an initial-value problem settles in. */
#include "solver/fixture.h"

#include <math.h>

enum { NX = 24 };

static const char *const problems[] = {
    "scheme=sdirk2-u2 reaction=2 source=cos(2*pi*t+pi*x)",
    "scheme=sdirk2-u2 reaction=2 source=cos(2*pi*t+pi*x) speed=1+sin(pi*x)/2",
    "scheme=ssprk3-u3 reaction=2 source=cos(2*pi*t) speed=1+sin(pi*x+2*pi*t)/2 form=conservative",
    "scheme=sdirk2-u2 reaction=2 source=x*cos(2*pi*t) speed=1+x*x/2 coarse=ideal",
    "scheme=sdirk2-u2 boundary=inflow inflow=sin(2*pi*t) source=x speed=2",
    "scheme=heat diffusion=1 option.left=1",
    "scheme=heat diffusion=1 option.left=1 coarse=auto",
    NULL,
};

/* u_j' = u_{j+1} - 3 u_j - u_j^3 + 3 cos(2 pi t + j dx), by a linearly implicit step. */
static int cubic(struct pintlab_context *context, double t, double dt, const double *u,
                 double *next)
{
    for (size_t j = 0; j < NX; j++) {
        const double force = 3 * cos(2 * M_PI * t + (double)j * context->dx);
        next[j] = (u[j] + dt * (force + u[(j + 1) % NX])) / (1 + dt * (3 + u[j] * u[j]));
    }
    return PINTLAB_SUCCESS;
}

static struct pintlab_solver *solver_of(const char *problem)
{
    static const struct pintlab_plugin plugin = {PINTLAB_ABI, "cubic", .step = cubic};
    struct pintlab_solver *solver = solver_with("nx=24 threads=1 tolerance=1e-12");
    if (problem != NULL) {
        set_keys(solver, problem);
    } else {
        ASSERT_DONE(solver, pintlab_set_scheme(solver, &plugin));
    }
    return solver;
}

START_TEST(it_is_the_state_that_many_periods_settle_in)
{
    static const char *const methods[] = {"levels=2", "levels=3 guess=nested cycle=F", "levels=1"};
    struct pintlab_solver *solver = solver_of(problems[_i]);
    set_keys(solver, "nt=20*47 final_time=20 levels=1");
    ASSERT_DONE(solver, pintlab_solve(solver));
    double settled[NX];
    ASSERT_DONE(solver, pintlab_solution(solver, pintlab_steps(solver), settled));
    ck_assert_double_gt(fabs(settled[5]), 1e-3);
    for (size_t i = 0; i < COUNT(methods); i++) {
        set_keys(solver, "nt=47 final_time=1 m=[[3, 2]] time_periodic=true");
        set_keys(solver, methods[i]);
        ASSERT_DONE(solver, pintlab_solve(solver));
        ASSERT_DONE(solver, pintlab_compare(solver));
        ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
        ck_assert_double_le(pintlab_result_number(solver, "iterations"), 15);
        ck_assert_double_lt(pintlab_result_number(solver, "error_vs_sequential"), 1e-10);
        ck_assert_str_eq(pintlab_result(solver, "error_vs_exact"), "");
        double start[NX];
        ASSERT_DONE(solver, pintlab_solution(solver, 0, start));
        for (size_t j = 0; j < NX; j++) {
            ck_assert_double_eq_tol(start[j], settled[j], 1e-10);
        }
    }
    pintlab_destroy(solver);
}
END_TEST

/* Their solution does not depend on x: u' = reaction (1 - u) + cos(pi t), so u(0) = 1 + reaction /
 * (reaction^2 + pi^2). */
static const char *const weakly_damped[] = {
    "reaction=1e-4 source=1e-4+cos(pi*t)",
    "reaction=1e-7 source=1e-7+cos(pi*t)",
    "reaction=1e-6 source=1e-6+cos(pi*t) levels=3",
    "reaction=1e-5 source=1e-5+cos(pi*t) speed=1+sin(pi*x+pi*t)/2",
    "reaction=1e-5 source=1e-5+cos(pi*t) time_map=s+sin(4*pi*s)/40",
};

static struct pintlab_solver *weakly_damped_solver(const char *keys)
{
    struct pintlab_solver *solver = solver_with("scheme=ssprk3-u3 nx=32 nt=64 final_time=2 m=4 "
                                                "speed=1+sin(pi*x)/2 time_periodic=true threads=1");
    set_keys(solver, keys);
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    return solver;
}

static double distance_from_one(struct pintlab_solver *solver)
{
    double start[32];
    ASSERT_DONE(solver, pintlab_solution(solver, 0, start));
    double largest = 0;
    for (size_t j = 0; j < COUNT(start); j++) {
        largest = test_max(largest, fabs(start[j] - 1));
    }
    return largest;
}

START_TEST(auto_allows_for_weak_damping)
{
    struct pintlab_solver *solver = weakly_damped_solver(weakly_damped[_i]);
    ck_assert_double_le(pintlab_result_number(solver, "iterations"), 8);
    ck_assert_double_lt(distance_from_one(solver), 1e-4);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(auto_allows_for_the_weak_damping_of_a_plugin)
{
    struct pintlab_solver *solver =
        solved_with("scheme=heat nx=32 nt=64 m=4 final_time=1 threads=1 "
                    "diffusion=1e-3 option.left=1 coarse=auto "
                    "time_periodic=true");
    ck_assert_double_le(pintlab_result_number(solver, "iterations"), 8);
    pintlab_destroy(solver);
}
END_TEST

/* u' = 1e-5 (1 - u) + cos(pi t), with u(0) = 1 to within 2e-6. Longer steps than the fine one,
 * 1/32, damp far too much, so the cycles hardly change the mean of u. */
static int overdamped(struct pintlab_context *context, double t, double dt, const double *u,
                      double *next)
{
    for (size_t j = 0; j < context->nx; j++) {
        next[j] =
            u[j] + dt * (1e-5 * (1 - u[j]) + cos(M_PI * (t + dt / 2)) - (dt - 1.0 / 32) * u[j]);
    }
    return PINTLAB_SUCCESS;
}

START_TEST(a_small_residual_does_not_hide_a_large_error)
{
    const struct pintlab_plugin plugin = {PINTLAB_ABI, "overdamped", .step = overdamped,
                                          .flags = _i == 0 ? PINTLAB_AFFINE : 0};
    struct pintlab_solver *solver = solver_with("nx=32 nt=64 final_time=2 time_periodic=true "
                                                "coarse=rediscretize tolerance=1e-4 threads=1");
    ASSERT_DONE(solver, pintlab_set_scheme(solver, &plugin));
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_str_eq(pintlab_result(solver, "status"), "converged");
    ck_assert_double_gt(distance_from_one(solver), 0.1);
    ck_assert_double_eq_tol(pintlab_result_number(solver, "error_vs_sequential"),
                            distance_from_one(solver), 0.01);
    ck_assert_str_eq(pintlab_result(solver, "caveat"), "inaccurate");
    ck_assert_int_eq(diagnosis_of(solver).inaccuracy, PL_INACCURACY_WEAK_DAMPING);
    pintlab_destroy(solver);
}
END_TEST

/* By modes and by GMRES. A smaller tolerance is the cure that a message offers. */
START_TEST(the_error_is_that_from_the_periodic_solution)
{
    struct pintlab_solver *solver =
        weakly_damped_solver(_i == 0 ? "reaction=1e-6 source=1e-6+cos(pi*t) tolerance=1e-3 speed=1"
                                     : "reaction=1e-6 source=1e-6+cos(pi*t) tolerance=1e-3");
    ck_assert_double_gt(distance_from_one(solver), 1e-5);
    ck_assert_double_eq_tol(pintlab_result_number(solver, "error_vs_sequential"),
                            distance_from_one(solver), 2e-7);
    set_keys(solver, "tolerance=1e-13");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_double_lt(distance_from_one(solver), 2e-7);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_problem_that_conserves_something_has_no_single_solution)
{
    static const char *const keys[] = {"scheme=burgers cfl=0.2",
                                       "scheme=sdirk2-u2 speed=1+sin(pi*x)/2 source=cos(pi*x)"};
    struct pintlab_solver *solver = solver_of(keys[_i]);
    set_keys(solver, "time_periodic=true");
    const enum pintlab_code code = _i == 0 ? PINTLAB_FAILED : PINTLAB_BAD_INPUT;
    ASSERT_CODE(solver, pintlab_solve(solver), code, "no single periodic solution");
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_damped_step_without_a_source_has_the_solution_zero)
{
    struct decay decay;
    struct pintlab_solver *solver = decay_solver(&decay);
    set_keys(solver, "time_periodic=true tolerance=1e-12 threads=1");
    ASSERT_DONE(solver, pintlab_solve(solver));
    double start[2];
    ASSERT_DONE(solver, pintlab_solution(solver, 0, start));
    ck_assert_double_lt(hypot(start[0], start[1]), 1e-11);
    pintlab_destroy(solver);
}
END_TEST

TEST_SUITE("periodic")
{
    tcase_add_loop_test(tests, it_is_the_state_that_many_periods_settle_in, 0, COUNT(problems));
    tcase_add_loop_test(tests, auto_allows_for_weak_damping, 0, COUNT(weakly_damped));
    tcase_add_test(tests, auto_allows_for_the_weak_damping_of_a_plugin);
    tcase_add_loop_test(tests, a_small_residual_does_not_hide_a_large_error, 0, 2);
    tcase_add_loop_test(tests, the_error_is_that_from_the_periodic_solution, 0, 2);
    tcase_add_loop_test(tests, a_problem_that_conserves_something_has_no_single_solution, 0, 2);
    tcase_add_test(tests, a_damped_step_without_a_source_has_the_solution_zero);
}
