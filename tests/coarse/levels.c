/* Every strategy on every kind of problem, and on the smallest grids. */
#include "coarse/strategy.h"
#include "coarse/trial.h"

#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdlib.h>

static const char *const problems[] = {
    "scheme: heun-u2, nx: 64",
    "scheme: sdirk3-u3, nx: 37, nt: 101, m: 3, speed: -1",
    "scheme: ssprk3-u3, nx: 32, nt: 200, m: 4, levels: max",
    "scheme: rk4-u4, nx: 40, nt: 90, m: 4, boundary: inflow, inflow: sin(t)",
    "scheme: sdirk3-u3, nx: 40, nt: 90, m: 3, levels: 3, boundary: inflow, speed: -1",
    "scheme: burgers, nx: 40, nt: 50, m: 3, levels: 3",
    "scheme: heat, diffusion: 1, nx: 20, nt: 50, m: 4",
    "scheme: sdirk2-u2, nx: 24, nt: 59, m: 4, levels: 3, reaction: 1, time_periodic: true",
};

START_TEST(ideal_converges_in_one_cycle)
{
    ck_assert_uint_eq(trial_cycles("%s, coarse: ideal", problems[_i]), 1);
}
END_TEST

/* nt / m = 8 intervals, of which a cycle makes one more exact for each F-relaxation. */
START_TEST(any_psi_is_exact_after_stepping_through)
{
    static const char keys[] = "scheme: heun-u2, nx: 32, nt: 32, m: 4, coarse: truncate, pattern: "
                               "{explicit: [-1]}, tolerance: 1e-14";
    ck_assert_uint_eq(trial_cycles("%s, relaxation: F", keys), 8);
    ck_assert_uint_eq(trial_cycles("%s, relaxation: FCF", keys), 4);
}
END_TEST

START_TEST(strategies_work_on_tiny_grids)
{
    static const size_t sizes[] = {1, 2, 3, 5, 11};
    static const char *const times[] = {"nt: 3, m: 4", "nt: 4, m: 4", "nt: 9, levels: 1",
                                        "nt: 23, m: 2, levels: 3"};
    const char *name = pl_strategy_at((size_t)_i)->name;
    if (strcmp(name, "file") == 0 || strcmp(name, "newton") == 0) {
        return; /* file needs a file; newton refuses three levels, and has tests of its own */
    }
    for (size_t i = 0; i < COUNT(sizes) * COUNT(times) * 2; i++) {
        const size_t cycles = trial_cycles(
            "scheme: %s, cfl: 0.1, nx: %zu, %s, coarse: %s", i % 2 ? "sdirk3-u3" : "heun-u2",
            sizes[i / 2 % COUNT(sizes)], times[i / 2 / COUNT(sizes)], name);
        ck_assert_uint_le(cycles, i / 2 / COUNT(sizes) < 3 ? 1 : 6);
    }
}
END_TEST

START_TEST(fits_converge_on_three_levels)
{
    static const char *const strategies[] = {"truncate", "linear-fit", "nonlinear-fit"};
    struct trial *trial = trial_create("scheme: ssprk3-u3, nx: 128, nt: 512, m: 4, levels: 3, "
                                       "pattern: characteristic, width: 36, coarse: %s",
                                       strategies[_i]);
    ck_assert_uint_le(trial_solve(trial), 4);
    ck_assert_double_eq_tol(pl_operator_complexity(trial->hierarchy), 1 + 3.6 / 4 + 3.6 / 16,
                            1e-14);
    trial_destroy(trial);
}
END_TEST

START_TEST(fitted_steppers_serve_inflow)
{
    static const char *const keys[] = {
        "scheme: heun-u2, m: 8", "scheme: ssprk3-u3, m: 8, speed: -1",
        "scheme: sdirk3-u3, m: 8, coarse: nonlinear-fit",
        "scheme: ssprk3-u3, m: 4, levels: max", /* departure points far outside the grid */
    };
    ck_assert_uint_le(trial_cycles("%s, nx: 100, nt: 1000, boundary: inflow", keys[_i]), 7);
}
END_TEST

START_TEST(coarse_scheme_is_stepped_with_the_levels_step)
{
    struct trial *trial =
        trial_create("scheme: euler-u1, cfl: 0.75, nx: 32, nt: 256, m: 4, levels: "
                     "3, coarse: rediscretize, coarse_scheme: beuler-u1");
    ck_assert_double_eq(pl_stencil_at(&trial->operators.levels[1].implicit_part, -1), -3);
    ck_assert_double_eq(pl_stencil_at(&trial->operators.levels[2].implicit_part, -1), -12);
    ck_assert_uint_le(trial_solve(trial), 32);
    trial_destroy(trial);
}
END_TEST

START_TEST(a_stepping_plugin_has_no_operators)
{
    struct trial *trial =
        trial_create("scheme: heat, diffusion: 1, nx: 20, nt: 256, m: 4, levels: 3");
    ck_assert_ptr_null(trial->analysis.operators);
    ck_assert(isnan(pl_coarse_nonzeros(trial->hierarchy)) && isnan(trial_bound(trial)));
    ck_assert(isnan(pl_operator_complexity(trial->hierarchy)));
    ck_assert_uint_le(trial_solve(trial), 12);
    trial_destroy(trial);
}
END_TEST

START_TEST(time_periodic_problems_converge_on_any_levels)
{
    static const char *const keys[] = {
        "nt: 256, m: 4", "nt: 259, m: 4, levels: max", "nt: 101, m: 5, coarse: nonlinear-fit",
        "nt: 7, m: 7",   "nt: 50, levels: 1",
    };
    ck_assert_uint_le(
        trial_cycles("scheme: sdirk3-u3, nx: 64, reaction: 0.5, time_periodic: true, %s", keys[_i]),
        _i < 4 ? 6 : 1);
}
END_TEST

/* On the last levels the entries of Psi_I pass 1e15, and their sum is lost to rounding. */
START_TEST(stiff_rediscretized_levels_keep_their_spectrum)
{
    struct pl_error error = {0};
    struct trial *trial = trial_create(
        "scheme: sdirk3-u3, cfl: 4, nx: 8, nt: 2^20, m: 16, levels: max, coarse: rediscretize");
    double complex *mu =
        pl_operator_spectrum(&trial->operators.levels[4], trial->analysis.grid, &error);
    ASSERT_OK(mu != NULL, error);
    ck_assert_double_eq_tol(creal(mu[0]), 1, 1e-9);
    free(mu);
    trial_destroy(trial);
}
END_TEST

TEST_SUITE("levels")
{
    tcase_add_loop_test(tests, ideal_converges_in_one_cycle, 0, COUNT(problems));
    tcase_add_test(tests, any_psi_is_exact_after_stepping_through);
    tcase_add_loop_test(tests, strategies_work_on_tiny_grids, 0, (int)pl_strategy_count());
    tcase_add_loop_test(tests, fits_converge_on_three_levels, 0, 3);
    tcase_add_loop_test(tests, fitted_steppers_serve_inflow, 0, 4);
    tcase_add_test(tests, coarse_scheme_is_stepped_with_the_levels_step);
    tcase_add_test(tests, a_stepping_plugin_has_no_operators);
    tcase_add_loop_test(tests, time_periodic_problems_converge_on_any_levels, 0, 5);
    tcase_add_test(tests, stiff_rediscretized_levels_keep_their_spectrum);
}
