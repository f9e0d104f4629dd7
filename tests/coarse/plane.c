/* A circulant Psi in two dimensions, and pattern: largest. */
#include "coarse/trial.h"

#include "analysis/sample.h"
#include "coarse/coarse.h"
#include "operator/circulant/spectrum.h"

#include <stdlib.h>

#define HEUN "scheme: heun-u2, cfl: 0.4, "
#define SSPRK3 "scheme: ssprk3-u3, cfl: 1.4, "
#define SDIRK3 "scheme: sdirk3-u3, cfl: 4, "

/* The entries and cycles that each case must reach, at speed 1 and the speeds along y below. */
static const double speeds_y[] = {1, 0.6, 0.05};
enum { SPEEDS = COUNT(speeds_y), QUICK_CASES = 4 };
static const struct {
    const char *keys;
    size_t n, nt, m, entries[SPEEDS];
    size_t cycles[SPEEDS]; /* of linear-fit; 0 for auto */
} cases[] = {
    {HEUN "coarse: linear-fit, weight: abs_lambda^40", 64, 64, 2, {13, 13, 13}, {16, 16, 12}},
    {SSPRK3 "coarse: linear-fit, weight: abs_lambda^20", 64, 64, 2, {46, 46, 46}, {12, 16, 11}},
    {HEUN "coarse: auto", 128, 128, 4, {39, 35, 24}, {0}},
    {SDIRK3 "coarse: auto", 128, 128, 4, {192, 192, 120}, {0}},
    {SSPRK3 "coarse: auto", 128, 128, 4, {68, 75, 57}, {0}},
    {HEUN "coarse: linear-fit, weight: abs_lambda^40", 128, 128, 2, {13, 13, 13}, {30, 30, 16}},
    {SSPRK3 "coarse: linear-fit, weight: abs_lambda^20", 128, 128, 2, {46, 46, 46}, {12, 29, 11}},
    {HEUN "coarse: auto", 128, 512, 16, {91, 91, 47}, {0}},
    {SSPRK3 "coarse: auto", 128, 512, 16, {132, 120, 109}, {0}},
    {SDIRK3 "coarse: auto", 128, 512, 16, {280, 280, 211}, {0}},
    {HEUN "coarse: auto", 128, 2048, 64, {280, 280, 159}, {0}},
    {SSPRK3 "coarse: auto", 128, 2048, 64, {255, 255, 159}, {0}},
};

/* The cycles, which the prediction must have within one. */
static size_t predicted_solve(struct trial *trial)
{
    struct pl_error error = {0};
    struct pl_ending ending;
    ASSERT_OK(pl_predict(&trial->analysis, trial->initial, &ending, &error), error);
    const size_t cycles = trial_solve(trial);
    ck_assert(ending.outcome == PL_CONVERGED);
    ck_assert_double_le(fabs((double)ending.iterations - (double)cycles), 1);
    return cycles;
}

START_TEST(fits_take_the_expected_cycles)
{
    const size_t c = (size_t)_i / SPEEDS, s = (size_t)_i % SPEEDS;
    struct trial *trial =
        trial_create("%s, speed_y: %g, nx: %zu, ny: %zu, nt: %zu, m: %zu", cases[c].keys,
                     speeds_y[s], cases[c].n, cases[c].n, cases[c].nt, cases[c].m);
    const double cycles = (double)predicted_solve(trial);
    const double entries = pl_coarse_nonzeros(trial->hierarchy);
    if (cases[c].cycles[s] > 0) {
        ck_assert_double_le(fabs(cycles - (double)cases[c].cycles[s]), 1);
        ck_assert_double_eq(entries, (double)cases[c].entries[s]);
    } else {
        ck_assert_double_le(cycles, 6);
        ck_assert_double_le(entries, 1.5 * (double)cases[c].entries[s]);
        ck_assert_double_le(trial_bound(trial), 0.02);
    }
    trial_destroy(trial);
}
END_TEST

static const char *const other_cases[] = {
    SSPRK3 "m: 4, levels: max",
    HEUN "m: 4, levels: max",
    SSPRK3 "m: 4, reaction: 1, time_periodic: true",
    SSPRK3 "m: 4, coarse: linear-fit, pattern: largest, width: 100",
    SSPRK3 "m: 4, coarse: nonlinear-fit, pattern: largest, width: 60",
    HEUN "m: 4, coarse: truncate, pattern: characteristic, width: 13",
};

START_TEST(an_oblong_grid_takes_few_cycles)
{
    struct trial *trial =
        trial_create("%s, speed_y: -0.6, nx: 36, ny: 25, nt: 256", other_cases[_i]);
    ck_assert_uint_le(predicted_solve(trial), 7);
    trial_destroy(trial);
}
END_TEST

/* Upwind Euler is (2 + X + Y) / 4 here, with the shifts X and Y, so Phi^m is a trinomial. */
#define TRINOMIAL "scheme: euler-u1, cfl: 0.5, speed_y: -1, nx: 12, ny: 12, nt: 12, m: 3, "

static double entry(const struct trial *trial, ptrdiff_t x, ptrdiff_t y)
{
    return pl_stencil_weight(&trial->operators.levels[1].explicit_part, (struct pl_offset){{x, y}});
}

START_TEST(ideal_has_only_the_powers_entries)
{
    struct trial *trial = trial_create(TRINOMIAL "coarse: ideal");
    ck_assert_double_eq(pl_coarse_nonzeros(trial->hierarchy), 10);
    ck_assert_double_eq_tol(entry(trial, -1, 2), 3.0 / 64, 1e-15);
    ck_assert_uint_eq(trial_solve(trial), 1);
    trial_destroy(trial);
}
END_TEST

static const char *const four_largest[] = {
    "pattern: largest, width: 4", "pattern: {explicit: [[-1, 1], [0, 0], [0, 1], [-1, 0]]}"};

START_TEST(truncate_keeps_the_patterns_entries)
{
    struct trial *trial = trial_create(TRINOMIAL "coarse: truncate, %s", four_largest[_i]);
    ck_assert_double_eq(pl_coarse_nonzeros(trial->hierarchy), 4);
    for (ptrdiff_t i = 0; i < 4; i++) {
        ck_assert_double_eq_tol(entry(trial, -(i % 2), i / 2), (i == 0 ? 8.0 : 12.0) / 64, 1e-15);
    }
    trial_destroy(trial);
}
END_TEST

START_TEST(largest_serves_one_dimension)
{
    struct trial *trial = trial_create("scheme: euler-u1, cfl: 0.5, nx: 16, nt: 16, m: 4, "
                                       "coarse: truncate, pattern: largest, width: 3");
    ck_assert_double_eq(pl_coarse_nonzeros(trial->hierarchy), 3);
    for (ptrdiff_t x = -3; x <= -1; x++) {
        ck_assert_double_eq_tol(entry(trial, x, 0), (x == -2 ? 6.0 : 4.0) / 16, 1e-15);
    }
    trial_destroy(trial);
}
END_TEST

/* With one entry c, the fit is the weighted mean of lambda^3. The weight 1 + cos(theta_y) adds half
 * of the entry at (0, 1) to that at (0, 0). */
START_TEST(the_weight_sees_theta_y)
{
    struct trial *trial = trial_create(
        TRINOMIAL "coarse: linear-fit, pattern: {explicit: [[0, 0]]}, weight: 1 + cos(theta_y)");
    ck_assert_double_eq_tol(entry(trial, 0, 0), (8.0 + 12.0 / 2) / 64, 1e-14);
    trial_destroy(trial);
}
END_TEST

START_TEST(a_sample_of_a_plane_keeps_its_size)
{
    struct trial *trial = trial_create(HEUN "speed_y: 0.6, nx: 16, ny: 256, nt: 32, m: 4");
    const struct pl_grid *grid = trial->analysis.grid;
    struct pl_error error = {0};
    struct pl_spectra spectra;
    struct pl_sample sample;
    ASSERT_OK(pl_spectra_make(&trial->analysis, &spectra, &error), error);
    ASSERT_OK(
        pl_important_modes(&trial->analysis, &spectra, spectra.levels[0], 64, &sample, &error),
        error);
    double eigenvalues = 0;
    for (size_t i = 0; i < sample.count; i++) {
        eigenvalues += sample.bins[i].multiplicity;
    }
    ck_assert_double_eq(eigenvalues, (double)pl_grid_points(grid));
    ck_assert(sample.bins[0].mode == 0 && sample.count >= 32 && sample.count <= 96);
    pl_sample_free(&sample);
    pl_spectra_free(&spectra);
    trial_destroy(trial);
}
END_TEST

/* A fit of 400 entries holds a matrix of at least 400 x 400. */
START_TEST(a_fits_memory_is_counted)
{
    struct trial *trial = trial_open(HEUN "nx: 32, ny: 32, nt: 32, coarse: %s",
                                     _i == 0 ? "auto" : "linear-fit, pattern: largest, width: 400");
    ck_assert_double_ge(pl_coarse_bytes(&trial->request, 1), 400.0 * 400 * sizeof(double));
    trial_destroy(trial);
}
END_TEST

TEST_SUITE("plane")
{
    const char *full = getenv("TEST_FULL");
    const size_t count = full != NULL && full[0] != '\0' ? COUNT(cases) : QUICK_CASES;
    tcase_add_loop_test(tests, fits_take_the_expected_cycles, 0, (int)(count * SPEEDS));
    tcase_add_loop_test(tests, an_oblong_grid_takes_few_cycles, 0, COUNT(other_cases));
    tcase_add_test(tests, ideal_has_only_the_powers_entries);
    tcase_add_loop_test(tests, truncate_keeps_the_patterns_entries, 0, COUNT(four_largest));
    tcase_add_test(tests, largest_serves_one_dimension);
    tcase_add_test(tests, the_weight_sees_theta_y);
    tcase_add_loop_test(tests, a_fits_memory_is_counted, 0, 2);
    tcase_add_test(tests, a_sample_of_a_plane_keeps_its_size);
}
