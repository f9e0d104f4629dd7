/* coarse: auto where Phi is not circulant, and the ends of every fit. */
#include "coarse/trial.h"
#include "support/thread_ranks.h"

#include "mgrit/mgrit.h"

#include <math.h>
#include <stdlib.h>

static const char *const problems[] = {
    "scheme: ssprk3-u3, speed: 1 + sin(pi*x)/2, nx: 100, nt: 400, m: 8",
    "scheme: heun-u2, speed: cos(pi*(x - t)), form: conservative, nx: 61, nt: 333, m: 3, levels: "
    "max",
    "scheme: sdirk2-u2, speed: 1 + t*x/9, source: x*t, nx: 50, nt: 90, m: 4, levels: 3, cycle: F",
    "scheme: ssprk3-u3, speed: -2 + x, boundary: inflow, inflow: t, nx: 64, nt: 200, m: 4, guess: "
    "nested, levels: 3",
    "scheme: acoustics, nx: 64, nt: 256, m: 4, levels: 3, relaxation: F",
    "scheme: heat, speed: 0, diffusion: 0.1, option.left: 1, final_time: 1, nx: 80, nt: 160, m: 4",
    "scheme: ssprk3-u3, cfl: 0.1, boundary: inflow, nx: 64, nt: 1024, m: 4, levels: 3",
    "scheme: ssprk3-u3, speed: 1 + t, nx: 7, nt: 5, m: 2, cfl: 0.1, levels: max",
    "scheme: ssprk3-u3, speed: 1 + t, nx: 16, nt: 3, m: 4, cfl: 0.1",
};

static struct outcome {
    size_t iterations;
    double residuals[TRIAL_MAX_CYCLES + 1], figures[3];
} outcome;

/* The keys are resolved beforehand, on one thread. */
static struct trial *trials[MOST_THREAD_RANKS];

static void solve_on(struct pl_ranks *ranks)
{
    struct trial *trial = trials[pl_ranks_rank(ranks)];
    trial->request.ranks = ranks;
    trial_build(trial);
    const size_t iterations = trial_solve(trial);
    if (pl_ranks_rank(ranks) == 0) {
        const struct pl_probing *probing = &trial->hierarchy->probing;
        outcome = (struct outcome){
            iterations, .figures = {probing->fine_steps, probing->estimate, probing->entries[1]}};
        memcpy(outcome.residuals, trial->residuals, sizeof trial->residuals);
    }
}

static struct outcome solve(const char *keys, size_t threads, size_t ranks)
{
    for (size_t rank = 0; rank < ranks; rank++) {
        trials[rank] = trial_open("%s, coarse: auto, threads: %zu", keys, threads);
    }
    if (ranks > 1) {
        on_thread_ranks(ranks, solve_on);
    } else {
        solve_on(NULL);
    }
    for (size_t rank = 0; rank < ranks; rank++) {
        trial_destroy(trials[rank]);
    }
    return outcome;
}

START_TEST(few_cycles_with_equal_bits_on_any_threads_and_ranks)
{
    static const size_t ways[][2] = {{2, 1}, {3, 1}, {1, 3}, {2, 2}};
    const struct outcome alone = solve(problems[_i], 1, 1);
    ck_assert_uint_le(alone.iterations, 7);
    for (size_t way = 0; way < COUNT(ways); way++) {
        const struct outcome shared = solve(problems[_i], ways[way][0], ways[way][1]);
        ck_assert_mem_eq(&shared, &alone, sizeof alone);
    }
}
END_TEST

START_TEST(a_smaller_target_widens_psi_and_saves_cycles)
{
    double narrower = 0;
    size_t slower = SIZE_MAX;
    static const double targets[] = {0.1, 1e-3, 1e-9};
    for (size_t i = 0; i < COUNT(targets); i++) {
        struct trial *trial = trial_create("%s, target_bound: %g", problems[0], targets[i]);
        ck_assert_double_le(trial->hierarchy->probing.estimate, targets[i]);
        ck_assert_double_gt(pl_coarse_nonzeros(trial->hierarchy), narrower);
        narrower = pl_coarse_nonzeros(trial->hierarchy);
        const size_t cycles = trial_solve(trial);
        ck_assert_uint_lt(cycles, slower);
        slower = cycles;
        trial_destroy(trial);
    }
}
END_TEST

/* A step of upwind Euler has two entries a row, and m steps have m + 1. */
START_TEST(the_figures_count_entries_and_steps)
{
    static const char keys[] =
        "scheme: euler-u1, cfl: 0.5, nx: 96, nt: 400, m: 4, target_bound: 1e-6";
    struct trial *once = trial_create("%s, speed: 2 + sin(pi*x)", keys);
    struct trial *each = trial_create("%s, speed: 2 + sin(pi*(x - t))", keys);
    ck_assert_double_eq(pl_coarse_nonzeros(once->hierarchy), 5);
    ck_assert_double_eq(pl_coarse_nonzeros(each->hierarchy), 5);
    ck_assert_double_eq_tol(pl_operator_complexity(each->hierarchy), 1 + 5.0 / (2 * 4), 1e-14);
    /* At least a comb for each entry: on one interval, or on all. */
    ck_assert_double_ge(once->hierarchy->probing.fine_steps, 5 * 4);
    ck_assert_double_lt(once->hierarchy->probing.fine_steps, 400);
    ck_assert_double_ge(each->hierarchy->probing.fine_steps, 5 * 400);
    ck_assert_double_lt(each->hierarchy->probing.fine_steps, 12 * 400);
    const double one_psi = 96.0 * 5 * sizeof(double);
    ck_assert_double_ge(pl_coarse_bytes(&each->request, 1), 100 * one_psi);
    ck_assert_double_lt(pl_coarse_bytes(&each->request, 4), pl_coarse_bytes(&each->request, 1) / 3);
    ck_assert_double_lt(pl_coarse_bytes(&once->request, 1),
                        pl_coarse_bytes(&each->request, 1) / 10);
    trial_destroy(once);
    trial_destroy(each);
}
END_TEST

static const char *const warnings[][2] = {
    {"scheme: heat, speed: 0, diffusion: 1, final_time: 1, nx: 256, nt: 256, m: 32",
     "No narrow Psi"},
    {"scheme: sdirk3-u3, speed: 2 + x, nx: 256, nt: 64, target_bound: 1e-20", "rounding leaves"},
    {"scheme: euler-u1, speed: 2 + x, cfl: 50, nx: 32, nt: 200, m: 100", "overflows"},
};

START_TEST(a_psi_that_is_wide_or_poor_is_told)
{
    struct trial *trial = trial_create("%s, coarse: auto", warnings[_i][0]);
    ASSERT_CONTAINS(trial->hierarchy->messages.joined, warnings[_i][1]);
    trial_destroy(trial);
}
END_TEST

/* With a Psi that is cut off at the ends, each of these stalls or diverges. */
START_TEST(every_fit_serves_inflow_as_it_does_the_periodic_grid)
{
    static const char *const fits[] = {"auto", "truncate", "linear-fit", "nonlinear-fit"};
    static const char keys[] = "scheme: ssprk3-u3, cfl: 0.1, nx: 64, nt: 1024, m: 4";
    const char *pattern = _i > 0 ? ", pattern: characteristic, width: 11" : "";
    const size_t periodic = trial_cycles("%s, coarse: %s%s", keys, fits[_i], pattern);
    for (int speed = -1; speed <= 1; speed += 2) {
        ck_assert_uint_le(trial_cycles("%s, coarse: %s%s, boundary: inflow, speed: %d", keys,
                                       fits[_i], pattern, speed),
                          periodic + 1);
    }
}
END_TEST

/* With Psi = Phi^m, a guess that sees all that drives the solution is the solution. */
START_TEST(the_nested_guess_sees_the_inflow_and_the_source)
{
    static const char *const drives[] = {"boundary: inflow, inflow: sin(3*t)",
                                         "source: cos(t + x)"};
    struct trial *trial =
        trial_create("scheme: heun-u2, nx: 40, nt: 130, m: 4, levels: %d, coarse: ideal, guess: "
                     "nested, absolute_tolerance: 1e-12, %s",
                     2 + _i / 2, drives[_i % 2]);
    ck_assert_uint_eq(trial_solve(trial), 0);
    trial_destroy(trial);
}
END_TEST

/* At an interface from Z = 1 to Z = 3, the pressure is reflected with the factor (3 - 1) / (3 + 1)
 * and passed on with 2 * 3 / (3 + 1). Sound is half as fast there, so that pulse is half as long.
 */
START_TEST(acoustics_reflects_and_transmits_a_pulse)
{
    enum { NX = 800 };
    struct pl_error error;
    struct trial *trial = trial_create("scheme: acoustics, nx: %d, final_time: 0.5, nt: 250", NX);
    double *u = trial->initial;
    double whole = 0;
    double in_material[2] = {0, 0};
    for (size_t j = 0; j < NX; j++) {
        whole += u[2 * j];
    }
    ASSERT_OK(pl_stepper_run(trial->hierarchy->steppers[0], 250, u, &error), error);
    for (size_t j = 0; j < NX; j++) {
        in_material[j / (NX / 4) % 2] += u[2 * j];
    }
    ck_assert_double_eq_tol(in_material[0] / whole, 0.5, 1e-3);
    ck_assert_double_eq_tol(in_material[1] / whole, 1.5 / 2, 1e-3);
    trial_destroy(trial);
}
END_TEST

TEST_SUITE("probed")
{
    tcase_add_loop_test(tests, few_cycles_with_equal_bits_on_any_threads_and_ranks, 0,
                        COUNT(problems));
    tcase_add_test(tests, acoustics_reflects_and_transmits_a_pulse);
    tcase_add_test(tests, a_smaller_target_widens_psi_and_saves_cycles);
    tcase_add_test(tests, the_figures_count_entries_and_steps);
    tcase_add_loop_test(tests, a_psi_that_is_wide_or_poor_is_told, 0, COUNT(warnings));
    tcase_add_loop_test(tests, every_fit_serves_inflow_as_it_does_the_periodic_grid, 0, 4);
    tcase_add_loop_test(tests, the_nested_guess_sees_the_inflow_and_the_source, 0, 4);
}
