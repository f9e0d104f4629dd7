#include "coarse/spectral/fit.h"
#include "coarse/trial.h"

#include <math.h>

static void assert_close(const struct pl_stencil *a, const struct pl_stencil *b, double tolerance)
{
    ck_assert_int_eq(a->shape.first[0], b->shape.first[0]);
    ck_assert_uint_eq(a->shape.count[0], b->shape.count[0]);
    for (size_t k = 0; k < a->shape.count[0]; k++) {
        ck_assert_double_eq_tol(a->weights[k], b->weights[k], tolerance);
    }
}

static const char *const patterns[] = {
    "scheme: heun-u2, nx: 64",
    "scheme: ssprk3-u3, nx: 37, m: 3, speed: -1",
    "scheme: ssprk3-u3, nx: 7",
    "scheme: sdirk3-u3, nx: 50, m: 8, pattern: characteristic, width: 9",
    "scheme: rk4-u4, nx: 32, pattern: {explicit: [-7, -2, -1, 3, 30]}",
};

START_TEST(weight_one_is_truncation)
{
    struct trial *fit = trial_create("%s, coarse: linear-fit, weight: 1", patterns[_i]);
    struct trial *cut = trial_create("%s, coarse: truncate", patterns[_i]);
    assert_close(&fit->operators.levels[1].explicit_part, &cut->operators.levels[1].explicit_part,
                 1e-14);
    trial_destroy(fit);
    trial_destroy(cut);
}
END_TEST

/* Euler's step with first-order upwinding has the powers (c z^-1 + 1 - c)^m. */
START_TEST(truncation_keeps_the_binomial_weights)
{
    struct trial *trial = trial_create("scheme: euler-u1, cfl: 0.5, nx: 32, m: 4, coarse: truncate,"
                                       "pattern: characteristic, width: 3");
    double binomial[] = {4.0 / 16, 6.0 / 16, 4.0 / 16};
    assert_close(&trial->operators.levels[1].explicit_part,
                 &(struct pl_stencil){PL_LINE_SHAPE(-3, 3), binomial}, 1e-15);
    ck_assert_double_eq(pl_coarse_nonzeros(trial->hierarchy), 3);
    ck_assert_double_eq_tol(pl_operator_complexity(trial->hierarchy), 1 + 3.0 / (2 * 4), 1e-15);
    trial_destroy(trial);
}
END_TEST

START_TEST(windows_follow_the_characteristic_around_the_grid)
{
    static const char keys[] = "scheme: ssprk3-u3, cfl: 1, nx: 32, nt: 1000, m: 100, coarse: "
                               "linear-fit, pattern: characteristic, width: 20";
    struct trial *right = trial_create("%s", keys);
    struct trial *left = trial_create("%s, speed: -1", keys);
    ck_assert_int_eq(right->operators.levels[1].explicit_part.shape.first[0], -110);
    ck_assert_uint_le(trial_solve(left), 6);
    pl_stencil_mirror(&left->operators.levels[1].explicit_part);
    assert_close(&right->operators.levels[1].explicit_part,
                 &left->operators.levels[1].explicit_part, 1e-9);
    trial_destroy(right);
    trial_destroy(left);
}
END_TEST

/* Backward Euler's square is rational with three implicit offsets, so both fits must find it. */
START_TEST(rational_fits_recover_an_exact_square)
{
    struct trial *trial =
        trial_create("scheme: beuler-u1, cfl: 1, nx: 64, coarse: %s, pattern: {explicit: [0], "
                     "implicit: [-2, -1, 0]}",
                     _i == 0 ? "linear-fit" : "nonlinear-fit");
    double numerator[] = {0.25};
    double denominator[] = {0.25, -1, 1}; /* (2 - z^-1)^2 / 4 */
    const struct pl_operator *psi = &trial->operators.levels[1];
    assert_close(&psi->explicit_part, &(struct pl_stencil){PL_LINE_SHAPE(0, 1), numerator}, 1e-10);
    assert_close(&psi->implicit_part, &(struct pl_stencil){PL_LINE_SHAPE(-2, 3), denominator},
                 1e-10);
    trial_destroy(trial);
}
END_TEST

/* The minimiser is an integral over theta, which a moderate grid resolves too. */
START_TEST(a_sampled_fit_is_close_to_the_full_one)
{
    static const char keys[] = "scheme: ssprk3-u3, cfl: 1.4, nt: 64, coarse: linear-fit, weight: "
                               "abs_lambda^20";
    struct trial *full = trial_create("%s, nx: 1024", keys);
    struct trial *sampled = trial_create("%s, nx: 2^20", keys);
    assert_close(&full->operators.levels[1].explicit_part,
                 &sampled->operators.levels[1].explicit_part, 1e-4);
    trial_destroy(full);
    trial_destroy(sampled);
}
END_TEST

enum { NX = 24, ROWS = NX + 2, UNKNOWNS = 6 };

static void assert_jacobian(const struct pl_fit *fit, double *entries)
{
    double jacobian[UNKNOWNS][ROWS];
    pl_objective_jacobian(fit, entries, jacobian[0], ROWS);
    for (size_t j = 0; j < fit->sparsity.count; j++) {
        const double step = 1e-6;
        const double entry = entries[j];
        double above[ROWS];
        double below[ROWS];
        entries[j] = entry + step;
        pl_objective_residuals(fit, entries, above);
        entries[j] = entry - step;
        pl_objective_residuals(fit, entries, below);
        entries[j] = entry;
        for (size_t i = 0; i < ROWS; i++) {
            const double size = 1 + fabs(jacobian[j][i]) + fabs(above[i]);
            ck_assert_double_eq_tol(jacobian[j][i], (above[i] - below[i]) / (2 * step),
                                    1e-6 * size);
        }
    }
}

/* With |mu| below 1, at 1 for mode 0, above 1, and far enough above to leave the sum's curve. */
START_TEST(jacobian_equals_differences)
{
    static const char *const relaxations[] = {"F", "FCF", "FCFCF, relaxation_weight: 1.2"};
    static const double masses[] = {0.7, 1, 1.05, 4};
    struct pl_error error = {0};
    struct trial *trial =
        trial_create("scheme: sdirk3-u3, nx: %d, nt: 64, relaxation: %s", NX, relaxations[_i % 3]);
    struct pl_target target;
    ASSERT_OK(pl_target_make(&trial->request, 1, trial->operators.levels, trial->operators.levels,
                             &target, &error),
              error);
    struct pl_offset offsets[UNKNOWNS] = {{{-3}}, {{-2}}, {{-1}}, {{0}}, {{-1}}, {{1}}};
    const struct pl_sparsity sparsity = {4, _i < 3 ? 4 : UNKNOWNS, offsets};
    const double weights[NX] = {1};
    struct pl_fit fit;
    ASSERT_OK(pl_fit_make(&target, &sparsity, weights, NX, &fit, &error), error);
    for (size_t i = 0; i < COUNT(masses); i++) {
        const double mass = masses[i];
        double entries[UNKNOWNS] = {0.2 * mass, 0.7 * mass, 0.2 * mass, -0.1 * mass, -0.15, 0.15};
        assert_jacobian(&fit, entries);
    }
    pl_fit_free(&fit);
    pl_target_free(&target);
    trial_destroy(trial);
}
END_TEST

static double squared_bounds(const char *strategy, const char *relaxation)
{
    struct pl_error error = {0};
    struct trial *trial = trial_create("scheme: ssprk3-u3, nx: 128, coarse: %s, relaxation: %s",
                                       strategy, relaxation);
    struct pl_estimates estimates;
    ASSERT_OK(pl_estimates_make(&trial->analysis, &estimates, &error), error);
    double sum = 0;
    for (size_t k = 0; k < estimates.count; k++) {
        sum += (k == 0 || k == 64 ? 1 : 2) * pow(estimates.columns[PL_MODES_BOUND][k], 2);
    }
    pl_estimates_free(&estimates);
    trial_destroy(trial);
    return sum;
}

START_TEST(the_nonlinear_fit_lowers_its_relaxations_bound)
{
    const char *relaxation = _i == 0 ? "F" : "FCF";
    ck_assert_double_lt(squared_bounds("nonlinear-fit", relaxation),
                        squared_bounds("linear-fit", relaxation));
}
END_TEST

/* Phi's own offsets miss the departure point, and the linear start is violently unstable. */
START_TEST(the_nonlinear_fit_stays_stable_on_a_poor_pattern)
{
    struct trial *trial =
        trial_create("scheme: ssprk3-u3, cfl: 1.4, nx: 128, nt: 4096, m: 8, coarse: nonlinear-fit");
    ck_assert_double_lt(trial_bound(trial), 2);
    trial_destroy(trial);
}
END_TEST

TEST_SUITE("fits")
{
    tcase_add_loop_test(tests, weight_one_is_truncation, 0, COUNT(patterns));
    tcase_add_test(tests, truncation_keeps_the_binomial_weights);
    tcase_add_test(tests, windows_follow_the_characteristic_around_the_grid);
    tcase_add_loop_test(tests, rational_fits_recover_an_exact_square, 0, 2);
    tcase_add_test(tests, a_sampled_fit_is_close_to_the_full_one);
    tcase_add_loop_test(tests, jacobian_equals_differences, 0, 6);
    tcase_add_loop_test(tests, the_nonlinear_fit_lowers_its_relaxations_bound, 0, 2);
    tcase_add_test(tests, the_nonlinear_fit_stays_stable_on_a_poor_pattern);
}
