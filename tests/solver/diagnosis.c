/* Runs with a known fault, against the symptom and the cause that the diagnosis finds. */
#include "solver/fixture.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define ANY SIZE_MAX

/* With nx = 64, mode 32 is theta = pi. */
static const struct {
    const char *keys;
    struct pl_diagnosis expected;
} runs[] = {
    {"scheme=heun-u2", {PL_SYMPTOM_NONE, PL_CAUSE_NONE, 0, 0}},
    /* Euler's step at the CFL number c has 1 - 2 c at theta = pi. */
    {"scheme=euler-u1 cfl=0.75 nt=1024 coarse=rediscretize",
     {PL_SYMPTOM_DIVERGED, PL_CAUSE_UNSTABLE_PSI, 1, 32}},
    {"scheme=euler-u1 cfl=0.4 nt=2048 levels=3 coarse=rediscretize",
     {PL_SYMPTOM_DIVERGED, PL_CAUSE_UNSTABLE_PSI, 2, 32}},
    {"scheme=euler-u1 cfl=1.5 nt=1024", {PL_SYMPTOM_NOT_CONVERGED, PL_CAUSE_UNSTABLE_PHI, 0, 32}},
    {"scheme=ssprk3-u3 nt=1024 m=16 coarse=linear-fit",
     {PL_SYMPTOM_DIVERGED, PL_CAUSE_UNSTABLE_PSI, 1, ANY}},
    {"scheme=sdirk3-u3 cfl=1 nt=1024 m=4 coarse=rediscretize",
     {PL_SYMPTOM_NOT_CONVERGED, PL_CAUSE_POOR_FIT, 1, ANY}},
    {"scheme=sdirk3-u3 cfl=1 nt=128 m=4 coarse=rediscretize",
     {PL_SYMPTOM_STEPPED_THROUGH, PL_CAUSE_POOR_FIT, 1, ANY}},
    {"scheme=beuler-u1 cfl=1 nt=1024 m=4 coarse=rediscretize",
     {PL_SYMPTOM_MANY_CYCLES, PL_CAUSE_POOR_FIT, 1, ANY}},
    {"scheme=heun-u2 max_iterations=2", {PL_SYMPTOM_NOT_CONVERGED, PL_CAUSE_TOO_FEW_CYCLES, 0, 0}},
    {"scheme=heat diffusion=1 max_iterations=1",
     {PL_SYMPTOM_NOT_CONVERGED, PL_CAUSE_NOT_CIRCULANT, 0, 0}},
    /* The midpoint rule with central differences damps no wave that the outflow end reflects. */
    {"scheme=custom tableau={a: [[0.5]], b: [1]} stencil={-1: -0.5, 1: 0.5} cfl=1 nt=256 m=4 "
     "boundary=inflow",
     {PL_SYMPTOM_SLOWER_THAN_BOUND, PL_CAUSE_OUTSIDE_ANALYSIS, 0, 0}},
    /* A nested guess with a good Psi leaves little above rounding. */
    {"scheme=heun-u2 nx=50 nt=203 m=3 coarse=ideal guess=nested",
     {PL_SYMPTOM_STEPPED_PAST_ROUNDING, PL_CAUSE_TOLERANCE_BELOW_ROUNDING, 0, 0}},
    {"scheme=ssprk3-u3 nx=256 m=4 nt=1001 guess=nested max_iterations=8",
     {PL_SYMPTOM_STALLED_AT_ROUNDING, PL_CAUSE_TOLERANCE_BELOW_ROUNDING, 0, 0}},
};

static void assert_diagnosis(const struct pintlab_solver *solver, struct pl_diagnosis expected)
{
    const struct pl_diagnosis found = diagnosis_of(solver);
    const char *message = pintlab_result(solver, "message");
    ck_assert_msg(found.symptom == expected.symptom && found.cause == expected.cause &&
                      found.level == expected.level &&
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
    assert_diagnosis(
        solver, (struct pl_diagnosis){PL_SYMPTOM_GROWING_ROUNDING, PL_CAUSE_UNSTABLE_PSI, 1, 1});
    pintlab_destroy(solver);
}
END_TEST

TEST_SUITE("diagnosis")
{
    tcase_add_loop_test(tests, finds_the_symptom_and_its_cause, 0, COUNT(runs));
    tcase_add_test(tests, a_mode_that_only_rounding_feeds_is_found);
}
