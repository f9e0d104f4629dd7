#include "coarse/trial.h"
#include "operator/circulant/spectrum.h"

#include <math.h>

static struct pl_estimates estimates_of(struct trial *trial)
{
    struct pl_error error = {0};
    struct pl_estimates estimates;
    ASSERT_OK(pl_estimates_make(&trial->analysis, &estimates, &error), error);
    trial_destroy(trial);
    return estimates;
}

typedef double mode_row[PL_MODES_COLUMNS];

/* From the NumPy model in tests/reference: modes 1 ... 8 with F-, then with FCF-relaxation. */
static const mode_row reference[16] = {
    {0.3926990817, 0.9975000851, 0.9886014738, 0.195227315, 0.1304482042, 0.8979547832},
    {0.7853981634, 0.9652483221, 0.8897100292, 0.6132114005, 0.5216557906, 0.8730246513},
    {1.178097245, 0.866430559, 0.7101939947, 0.5394244692, 0.5223209373, 0.7137471125},
    {1.570796327, 0.7136520431, 0.5324411892, 0.3857963595, 0.3818784651, 0.4739644872},
    {1.963495408, 0.5505514664, 0.3846257264, 0.2351012131, 0.2340664196, 0.2683767536},
    {2.35619449, 0.4055319996, 0.2556947406, 0.1281501855, 0.1278886307, 0.1382868291},
    {2.748893572, 0.2952863774, 0.1300119856, 0.07014429671, 0.07009028992, 0.07313847449},
    {3.141592654, 0.249843685, 0.01288160053, 0.05018675211, 0.05018375051, 0.05172941787},
    {0.3926990817, 0.9975000851, 0.9886014738, 0.1891986584, 0.1263452008, 0.8934707741},
    {0.7853981634, 0.9652483221, 0.8897100292, 0.5696075696, 0.4819910936, 0.813400842},
    {1.178097245, 0.866430559, 0.7101939947, 0.4049440826, 0.3913847846, 0.5358113232},
    {1.570796327, 0.7136520431, 0.5324411892, 0.1964857919, 0.1943701008, 0.2413897525},
    {1.963495408, 0.5505514664, 0.3846257264, 0.07126080394, 0.07092777392, 0.08134685043},
    {2.35619449, 0.4055319996, 0.2556947406, 0.02107509288, 0.0210293882, 0.0227421268},
    {2.748893572, 0.2952863774, 0.1300119856, 0.006116164943, 0.00611115896, 0.006377239414},
    {3.141592654, 0.249843685, 0.01288160053, 0.003132750763, 0.003132551519, 0.00322904684},
};

START_TEST(modes_match_the_model)
{
    struct pl_estimates estimates = estimates_of(
        trial_create("scheme: sdirk3-u3, cfl: 1, nx: 16, nt: 64, coarse: rediscretize, "
                     "relaxation: %s",
                     _i == 0 ? "F" : "FCF"));
    const mode_row *expected = &reference[8 * (size_t)_i];
    ck_assert_uint_eq(estimates.count, 9);
    for (size_t k = 0; k < 8; k++) {
        for (size_t c = 0; c < PL_MODES_COLUMNS; c++) {
            ck_assert_double_eq_tol(estimates.columns[c][k + 1] / expected[k][c], 1, 1e-8);
        }
    }
    /* Mode 0 has lambda = mu = 1. */
    ck_assert_double_eq(estimates.columns[PL_MODES_ABS_MU][0], 1);
    ck_assert_double_lt(estimates.columns[PL_MODES_BOUND][0], 1e-12);
    ck_assert_double_nan(estimates.columns[PL_MODES_LFA][0]);
    ck_assert_double_eq_tol(estimates.bound, expected[1][PL_MODES_BOUND], 1e-8);
    ck_assert_double_eq_tol(estimates.exact_norm, expected[_i == 0 ? 2 : 1][PL_MODES_EXACT_NORM],
                            1e-8);
    ck_assert_double_eq_tol(estimates.lfa, expected[0][PL_MODES_LFA], 1e-8);
    pl_estimates_free(&estimates);
}
END_TEST

START_TEST(one_level_has_only_phis_spectrum)
{
    struct pl_estimates estimates =
        estimates_of(trial_create("scheme: euler-u1, cfl: 0.5, nx: 9, levels: 1"));
    ck_assert_uint_eq(estimates.count, 5);
    for (size_t k = 0; k < 5; k++) {
        ck_assert_double_eq_tol(estimates.columns[PL_MODES_ABS_LAMBDA][k],
                                cos(M_PI * (double)k / 9), 1e-15);
        ck_assert_double_nan(estimates.columns[PL_MODES_ABS_MU][k]);
    }
    ck_assert(isnan(estimates.bound) && isnan(estimates.exact_norm) && isnan(estimates.lfa));
    pl_estimates_free(&estimates);
}
END_TEST

START_TEST(an_overflow_is_infinite_and_not_nan)
{
    struct pl_estimates estimates = estimates_of(
        trial_create("scheme: heun-u2, cfl: 0.4, nx: 16, nt: 2^20, coarse: rediscretize"));
    ck_assert_double_infinite(estimates.bound);
    ck_assert_double_infinite(estimates.exact_norm);
    ck_assert_double_finite(estimates.lfa);
    for (size_t k = 0; k < estimates.count; k++) {
        ck_assert(estimates.columns[PL_MODES_EXACT_NORM][k] <=
                  estimates.columns[PL_MODES_BOUND][k]);
    }
    pl_estimates_free(&estimates);
}
END_TEST

TEST_SUITE("modes")
{
    tcase_add_loop_test(tests, modes_match_the_model, 0, 2);
    tcase_add_test(tests, one_level_has_only_phis_spectrum);
    tcase_add_test(tests, an_overflow_is_infinite_and_not_nan);
}
