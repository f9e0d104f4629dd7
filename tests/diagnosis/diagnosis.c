/* Runs with a known fault, against the symptom and the cause that the diagnosis finds. */
#include "solver/fixture.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define ANY SIZE_MAX
#define TRY(cure) (1U << PL_CURE_##cure)
#define FOUND(symptom, cause, level, mode, cures)                                                  \
    {                                                                                              \
        PL_SYMPTOM_##symptom, PL_CAUSE_##cause, level, mode, cures, PL_INACCURACY_NONE             \
    }

/* With nx = 64, mode 32 is theta = pi. A cure must apply: m = 2 cannot be smaller, two levels not
 * fewer, and an implicit scheme is implicit already. */
static const struct {
    const char *keys;
    struct pl_diagnosis expected;
} runs[] = {
    {"scheme=heun-u2", FOUND(NONE, NONE, 0, 0, 0)},
    /* Euler's step at the CFL number c has 1 - 2 c at theta = pi. */
    {"scheme=euler-u1 cfl=0.75 nt=1024 coarse=rediscretize",
     FOUND(DIVERGED, UNSTABLE_PSI, 1, 32, TRY(OTHER_STRATEGY) | TRY(IMPLICIT_COARSE_SCHEME))},
    {"scheme=euler-u1 cfl=0.4 nt=2048 levels=3 coarse=rediscretize",
     FOUND(DIVERGED, UNSTABLE_PSI, 2, 32,
           TRY(OTHER_STRATEGY) | TRY(FEWER_LEVELS) | TRY(IMPLICIT_COARSE_SCHEME))},
    {"scheme=euler-u1 cfl=1.5 nt=4096",
     FOUND(NOT_CONVERGED, UNSTABLE_PHI, 0, 32, TRY(SMALLER_STEP) | TRY(IMPLICIT_SCHEME))},
    /* Downwinding is unstable however small the step. */
    {"scheme=custom tableau={a: [[0]], b: [1]} stencil={0: -1, 1: 1} cfl=1 nt=4096",
     FOUND(NOT_CONVERGED, UNSTABLE_PHI, 0, 32, TRY(OTHER_SCHEME))},
    /* Without a spectrum, the CFL limit tells. */
    {"scheme=heun-u2 speed=1+x/2 cfl=2 nt=256 coarse=rediscretize",
     FOUND(DIVERGED, UNSTABLE_PHI, 0, 0, TRY(SMALLER_STEP))},
    /* An equation that grows e^14-fold does not account for a residual of 1e100. */
    {"scheme=heun-u2 cfl=0.45 nt=1024 reaction=-1 coarse=rediscretize",
     FOUND(DIVERGED, UNSTABLE_PSI, 1, 32, TRY(OTHER_STRATEGY) | TRY(IMPLICIT_COARSE_SCHEME))},
    {"scheme=sdirk3-u3 nt=256 m=4 reaction=-3", FOUND(ROUNDING_FLOOR, GROWING_EQUATION, 0, 0, 0)},
    {"scheme=ssprk3-u3 nt=1024 m=16 coarse=linear-fit",
     FOUND(DIVERGED, UNSTABLE_PSI, 1, ANY, TRY(OTHER_STRATEGY) | TRY(STRATEGY_KEYS))},
    {"scheme=sdirk3-u3 cfl=1 nt=1024 m=4 coarse=rediscretize",
     FOUND(NOT_CONVERGED, POOR_FIT, 1, ANY, TRY(OTHER_STRATEGY) | TRY(SMALLER_M))},
    {"scheme=sdirk3-u3 cfl=1 nt=128 m=4 coarse=rediscretize",
     FOUND(STEPPED_THROUGH, POOR_FIT, 1, ANY, TRY(OTHER_STRATEGY) | TRY(SMALLER_M))},
    {"scheme=beuler-u1 cfl=1 nt=1024 m=4 coarse=rediscretize relaxation_weight=1.3",
     FOUND(MANY_CYCLES, POOR_FIT, 1, ANY, TRY(NO_WEIGHT) | TRY(OTHER_STRATEGY) | TRY(SMALLER_M))},
    {"scheme=heun-u2 m=16",
     FOUND(STEPPED_THROUGH, FEW_INTERVALS, 0, 0, TRY(SMALLER_M) | TRY(LONGER_TIME))},
    {"scheme=heun-u2 max_iterations=2",
     FOUND(NOT_CONVERGED, TOO_FEW_CYCLES, 0, 0, TRY(MORE_CYCLES))},
    /* A nested guess with a good Psi leaves little above rounding. */
    {"scheme=heun-u2 nx=50 nt=203 m=3 coarse=ideal guess=nested",
     FOUND(ROUNDING_FLOOR, TOLERANCE_BELOW_ROUNDING, 0, 0, 0)},
    {"scheme=ssprk3-u3 m=4 nt=1001 guess=nested tolerance=0 max_iterations=12",
     FOUND(NOT_CONVERGED, TOLERANCE_BELOW_ROUNDING, 0, 0, TRY(ABSOLUTE_TOLERANCE))},
};

static void assert_diagnosis(const struct pintlab_solver *solver, struct pl_diagnosis expected)
{
    const struct pl_diagnosis found = diagnosis_of(solver);
    const char *message = pintlab_result(solver, "message");
    ck_assert_msg(found.symptom == expected.symptom && found.cause == expected.cause &&
                      found.level == expected.level && found.cures == expected.cures &&
                      (found.mode == expected.mode || expected.mode == ANY),
                  "symptom %u, cause %u, level %zu, mode %zu: %s", found.symptom, found.cause,
                  found.level, found.mode, message);
    ck_assert_int_eq(message[0] == '\0', expected.symptom == PL_SYMPTOM_NONE);
}

START_TEST(finds_the_symptom_and_its_cause)
{
    struct pintlab_solver *solver = solver_with("nx=64 threads=1");
    set_keys(solver, runs[_i].keys);
    ASSERT_DONE(solver, pintlab_solve(solver));
    assert_diagnosis(solver, runs[_i].expected);
    pintlab_destroy(solver);
}
END_TEST

START_TEST(a_guess_that_dwarfs_the_solution_is_named)
{
    struct pintlab_solver *solver = solved_with("scheme=heun-u2 nx=64 initial=1e-12*sin(pi*x)");
    ck_assert_int_eq(diagnosis_of(solver).inaccuracy, PL_INACCURACY_LARGE_GUESS);
    ck_assert_uint_eq(diagnosis_of(solver).cures, TRY(ZERO_GUESS));
    set_keys(solver, "guess=zero");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ASSERT_DONE(solver, pintlab_compare(solver));
    ck_assert_str_eq(pintlab_result(solver, "caveat"), "");
    pintlab_destroy(solver);
}
END_TEST

/* The plugin is linear, and its default is rediscretize; Burgers' equation is not. */
START_TEST(auto_is_suggested_where_it_serves)
{
    struct pintlab_solver *solver = solver_with("nx=64 nt=256 m=16 threads=1");
    set_keys(solver, _i == 0 ? "scheme=variable-speed" : "scheme=burgers");
    ASSERT_DONE(solver, pintlab_solve(solver));
    ck_assert_int_eq(diagnosis_of(solver).symptom, PL_SYMPTOM_STEPPED_THROUGH);
    ck_assert((strstr(pintlab_result(solver, "message"), "coarse: auto") != NULL) == (_i == 0));
    pintlab_destroy(solver);
}
END_TEST

START_TEST(psi_is_not_blamed_for_the_fine_step)
{
    struct decay decay;
    struct pintlab_solver *solver = decay_solver(&decay);
    decay.nan_after = 1;
    ASSERT_DONE(solver, pintlab_solve(solver));
    assert_diagnosis(solver, (struct pl_diagnosis)FOUND(DIVERGED, GUESS_NOT_FINITE, 0, 0,
                                                        TRY(NESTED_GUESS) | TRY(PLUGIN_CHECK)));
    set_keys(solver, "levels=1 guess=nested");
    ASSERT_DONE(solver, pintlab_solve(solver));
    assert_diagnosis(solver,
                     (struct pl_diagnosis)FOUND(DIVERGED, FINE_STEP, 0, 0, TRY(PLUGIN_CHECK)));
    pintlab_destroy(solver);
}
END_TEST

/* Phi^2 of upwinding at cfl 1/2 wipes out theta = pi, where this Psi has mu = 1.5. */
START_TEST(a_mode_that_only_rounding_feeds_is_found)
{
    char path[] = "/tmp/pintlab-psi-XXXXXX";
    const int file = mkstemp(path);
    ck_assert_int_gt(dprintf(file, "explicit: {-2: 0.625, -1: -0.25, 0: 0.625}\n"), 0);
    close(file);
    struct pintlab_solver *solver = solver_with("scheme=euler-u1 cfl=0.5 nx=2 nt=200 coarse=file");
    ASSERT_DONE(solver, pintlab_set(solver, "coarse_file", path));
    ASSERT_DONE(solver, pintlab_analyze(solver));
    unlink(path);
    assert_diagnosis(solver, (struct pl_diagnosis)FOUND(GROWING_ROUNDING, UNSTABLE_PSI, 1, 1,
                                                        TRY(OTHER_STRATEGY)));
    pintlab_destroy(solver);
}
END_TEST

/* Whatever the boundaries do to it. With rediscretize, errors leave through the outflow end. */
START_TEST(a_small_problem_with_inflow_is_predicted_as_it_runs)
{
    struct pintlab_solver *solver = solved_with(
        _i == 0 ? "scheme=rk4-u4 nx=32 nt=512 cfl=0.1 boundary=inflow coarse=truncate"
                : "scheme=sdirk3-u3 nx=32 nt=512 cfl=1 m=4 boundary=inflow coarse=rediscretize");
    ASSERT_DONE(solver, pintlab_analyze(solver));
    const bool converged = strcmp(pintlab_result(solver, "status"), "converged") == 0;
    ck_assert_str_eq(pintlab_result(solver, "predicted_iterations"),
                     converged ? pintlab_result(solver, "iterations") : "");
    pintlab_destroy(solver);
}
END_TEST

/* The midpoint rule with central differences damps nothing, and its waves have all speeds up to
 * the true one in both directions: Phi^m spreads a value over 2 m cfl points. */
START_TEST(auto_says_when_psi_saves_little)
{
    struct pintlab_solver *solver = solver_with("scheme=custom tableau={a: [[0.5]], b: [1]} "
                                                "stencil={-1: -0.5, 1: 0.5} cfl=2 m=16 nt=1024");
    ASSERT_DONE(solver, pintlab_build(solver));
    ck_assert_double_ge(pintlab_result_number(solver, "coarse_nonzeros"), 2 * 16 * 2);
    ASSERT_CONTAINS(pintlab_result(solver, "message"), "costs");
    ASSERT_CONTAINS(pintlab_result(solver, "message"), "at least 100% of every mode");
    pintlab_destroy(solver);
}
END_TEST

/* With z = iy, RK4 has |R|^2 = 1 - y^6/72 + y^8/576. That is least at y = cfl = 1, where four steps
 * leave (569/576)^2 = 97.6%. They reach 33 points. */
START_TEST(auto_says_how_little_phi_damps)
{
    struct pintlab_solver *solver =
        solver_with("scheme=custom stencil={-1: -0.5, 1: 0.5} cfl=1 nx=128 nt=1024 m=4 "
                    "tableau={a: [[0,0,0,0], [0.5,0,0,0], [0,0.5,0,0], [0,0,1,0]], "
                    "b: [1/6, 1/3, 1/3, 1/6]}");
    ASSERT_DONE(solver, pintlab_build(solver));
    ck_assert_double_lt(pintlab_result_number(solver, "coarse_nonzeros"), 33);
    ASSERT_CONTAINS(pintlab_result(solver, "message"), "at least 97% of every mode");
    pintlab_destroy(solver);
}
END_TEST

TEST_SUITE("diagnosis")
{
    tcase_add_loop_test(tests, finds_the_symptom_and_its_cause, 0, COUNT(runs));
    tcase_add_test(tests, a_guess_that_dwarfs_the_solution_is_named);
    tcase_add_loop_test(tests, auto_is_suggested_where_it_serves, 0, 2);
    tcase_add_test(tests, psi_is_not_blamed_for_the_fine_step);
    tcase_add_test(tests, a_mode_that_only_rounding_feeds_is_found);
    tcase_add_loop_test(tests, a_small_problem_with_inflow_is_predicted_as_it_runs, 0, 2);
    tcase_add_test(tests, auto_says_when_psi_saves_little);
    tcase_add_test(tests, auto_says_how_little_phi_damps);
}
