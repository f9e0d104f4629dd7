#include "coarse/trial.h"

#include "coarse/spectral/pattern.h"
#include "coarse/strategy.h"

#include <math.h>
#include <stdlib.h>

static const struct {
    const char *name;
    double largest_cfl;
} schemes[] = {{"euler-u1", 0.98}, {"heun-u2", 0.49}, {"ssprk3-u3", 1.6}, {"rk4-u4", 1.02},
               {"beuler-u1", 4},   {"sdirk2-u2", 4},  {"sdirk3-u3", 6}};

/* Whether the linear fit on all modes meets the target on any window of this width that lies
 * within 4 cells of the departure point. */
static bool some_window_suffices(const struct trial *trial, size_t width)
{
    const struct pl_problem *problem = &trial->settings->problem;
    const double departure =
        -copysign(problem->cfl, problem->speed) * (double)trial->settings->timeline.m[0];
    struct pl_offset offsets[512] = {0};
    ck_assert_uint_le(width, COUNT(offsets));
    const struct pl_pattern pattern = {PL_PATTERN_OFFSETS, .explicit_offsets = {width, offsets}};
    const struct pl_coarse_options options = {
        .strategy = &pl_linear_fit,
        .values = {{.text = "", .object = &pattern},
                   {.text = ""},
                   {.text = "1/(1 - abs_lambda + 1e-6)^2"}},
    };
    struct trial fitted = {.request = trial->request};
    fitted.request.options = &options;
    bool suffices = false;
    for (ptrdiff_t shift = -4; !suffices && shift <= 4; shift++) {
        struct pl_error error = {0};
        for (size_t j = 0; j < width; j++) {
            offsets[j].along[0] = lround(departure - (double)width / 2) + shift + (ptrdiff_t)j;
        }
        struct pl_hierarchy *hierarchy = pl_hierarchy_create(&fitted.request, NULL, &error);
        ASSERT_OK(hierarchy != NULL, error);
        fitted.analysis = pl_coarse_analysis(&fitted.request, &hierarchy->operators);
        suffices = trial_bound(&fitted) <= 0.02;
        pl_hierarchy_destroy(hierarchy);
    }
    return suffices;
}

/* At most 6 cycles, and at most 25% + 2 points wider than a search by brute force. */
START_TEST(auto_is_fast_and_narrow_at_random_settings)
{
    uint64_t seed = 1000 * (uint64_t)_i;
    const size_t scheme = (size_t)_i % COUNT(schemes);
    const double cfl = schemes[scheme].largest_cfl * (0.1 + 0.9 * test_uniform(&seed));
    const size_t nx = test_between(&seed, 40, 700);
    const size_t nt = test_between(&seed, 300, 3000);
    const size_t m = (size_t)pow(2, 1 + 6 * test_uniform(&seed));
    struct trial *trial =
        trial_create("scheme: %s, cfl: %.3f, nx: %zu, nt: %zu, m: %zu, speed: %d, relaxation: %s",
                     schemes[scheme].name, cfl, nx, nt, m, _i % 2 ? -1 : 1, _i % 5 ? "FCF" : "F");
    ck_assert_double_le(trial_bound(trial), 0.02);
    ck_assert_uint_le(trial_solve(trial), 6);
    ck_assert_str_eq(trial->hierarchy->messages.joined, "");
    const double width = pl_coarse_nonzeros(trial->hierarchy);
    const double too_narrow = ceil((width - 2) / 1.25) - 1;
    ck_assert(too_narrow < 1 || !some_window_suffices(trial, (size_t)too_narrow));
    trial_destroy(trial);
}
END_TEST

START_TEST(v_cycles_stay_fast_on_all_levels)
{
    ck_assert_uint_le(
        trial_cycles("scheme: %s, nx: 256, nt: 2^11, m: 4, levels: max", schemes[_i].name), 7);
}
END_TEST

START_TEST(a_tighter_target_is_met_by_a_wider_window)
{
    double narrower = 0;
    for (int digits = 1; digits <= 10; digits += 3) {
        struct trial *trial =
            trial_create("scheme: sdirk3-u3, nx: 256, m: 8, target_bound: 1e-%d", digits);
        ck_assert_double_le(trial_bound(trial), pow(10, -digits));
        ck_assert_double_gt(pl_coarse_nonzeros(trial->hierarchy), narrower);
        narrower = pl_coarse_nonzeros(trial->hierarchy);
        trial_destroy(trial);
    }
}
END_TEST

START_TEST(a_target_below_rounding_is_reported)
{
    struct trial *trial = trial_create("scheme: sdirk3-u3, nx: 128, m: 4, target_bound: 1e-30");
    ASSERT_CONTAINS(trial->hierarchy->messages.joined, "No window meets target_bound = 1e-30");
    ck_assert_double_lt(trial_bound(trial), 1e-11);
    ck_assert_uint_eq(trial_solve(trial), 1);
    trial_destroy(trial);
}
END_TEST

/* Over 256 steps relaxation wipes out the rough modes, so their bound is tiny whatever mu is. */
START_TEST(psi_is_stable_where_the_bound_does_not_ask_for_it)
{
    struct trial *trial = trial_create("scheme: %s, nx: 2048, nt: 2^18, m: %d",
                                       schemes[_i / 2].name, _i % 2 ? 256 : 64);
    struct pl_error error;
    struct pl_estimates estimates;
    ASSERT_OK(pl_estimates_make(&trial->analysis, &estimates, &error), error);
    double largest = 0;
    for (size_t k = 0; k < estimates.count; k++) {
        largest = test_max(largest, estimates.columns[PL_MODES_ABS_MU][k]);
    }
    ck_assert_double_le(pow(largest, (double)trial->settings->timeline.steps[1]), 100);
    ck_assert_double_le(estimates.bound, 0.02);
    pl_estimates_free(&estimates);
    trial_destroy(trial);
}
END_TEST

START_TEST(an_unstable_phi_is_reported)
{
    struct trial *trial =
        trial_create("scheme: heun-u2, cfl: 2, nx: 64, nt: 4096, m: 4, levels: max");
    ASSERT_CONTAINS(trial->hierarchy->messages.joined, "the level above grows too fast");
    trial_destroy(trial);
    trial = trial_create("scheme: heun-u2, cfl: 2, nx: 64, nt: 4096, m: 1024");
    ASSERT_CONTAINS(trial->hierarchy->messages.joined, "overflows");
    ck_assert_uint_eq(trial_solve(trial), SIZE_MAX);
    trial_destroy(trial);
}
END_TEST

/* Diffusion spreads Phi^m over more points than are fitted. */
START_TEST(a_very_wide_window_is_cut_from_the_ideal_stepper)
{
    struct trial *trial =
        trial_create("scheme: beuler-u1, cfl: 1, diffusion: 1, nx: 2048, nt: 128, m: 8");
    ck_assert_double_gt(pl_coarse_nonzeros(trial->hierarchy), 384);
    ck_assert_double_lt(pl_coarse_nonzeros(trial->hierarchy), 2048);
    ck_assert_double_le(trial_bound(trial), 0.02);
    ck_assert_uint_le(trial_solve(trial), 6);
    trial_destroy(trial);
}
END_TEST

TEST_SUITE("auto")
{
    /* TEST_AUTO_CASES=700 makes a thorough search. */
    const char *cases = getenv("TEST_AUTO_CASES");
    tcase_add_loop_test(tests, auto_is_fast_and_narrow_at_random_settings, 0,
                        cases != NULL ? (int)strtol(cases, NULL, 10) : 21);
    tcase_add_loop_test(tests, v_cycles_stay_fast_on_all_levels, 0, COUNT(schemes));
    tcase_add_test(tests, a_tighter_target_is_met_by_a_wider_window);
    tcase_add_test(tests, a_target_below_rounding_is_reported);
    tcase_add_loop_test(tests, psi_is_stable_where_the_bound_does_not_ask_for_it, 0,
                        2 * COUNT(schemes));
    tcase_add_test(tests, an_unstable_phi_is_reported);
    tcase_add_test(tests, a_very_wide_window_is_cut_from_the_ideal_stepper);
}
