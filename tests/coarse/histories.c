/* Residual histories from a zero guess, against other programs'. */
#include "coarse/trial.h"

static const struct {
    const char *keys;
    double tolerance;
    size_t count;
    double residuals[6]; /* from cycle 1 */
} histories[] = {
    /* From PyMGRIT. */
    {"scheme: beuler-u1, cfl: 1, nx: 128, coarse: rediscretize",
     1e-8,
     6,
     {0.03733518858, 0.003945783784, 0.0006657546924, 0.0001413347111, 3.116505034e-05,
      6.834139864e-06}},
    {"scheme: beuler-u1, cfl: 1, nx: 128, nt: 256, m: [[4, 2]], levels: 3, coarse: rediscretize",
     1e-8,
     6,
     {0.2816751372, 0.1447245136, 0.07220438111, 0.0301820727, 0.01312271057, 0.007110990315}},
    /* From tests/reference/circulant.py. */
    {"scheme: sdirk3-u3, cfl: 1, nx: 64, relaxation: F, coarse: rediscretize",
     1e-7,
     4,
     {0.0058654807, 0.002041598, 0.00089979919, 0.0004140942}},
    {"scheme: sdirk3-u3, cfl: 1, nx: 50, nt: 103, m: 4, coarse: rediscretize",
     1e-7,
     4,
     {0.03674044, 0.026675348, 0.025871425, 0.02623507}},
    {"scheme: heun-u2, cfl: 0.4, nx: 64, coarse: linear-fit, weight: abs_lambda^40",
     1e-7,
     4,
     {0.010757745, 6.205579e-05, 2.3743793e-06, 3.3796121e-07}},
    {"scheme: ssprk3-u3, cfl: 1.4, nx: 128, coarse: linear-fit, weight: abs_lambda^20",
     1e-7,
     4,
     {0.012087157, 9.1756323e-05, 1.8521961e-06, 3.5779201e-07}},
};

START_TEST(history_matches_its_source)
{
    struct trial *trial = trial_create("%s, guess: zero, initial: exp(-x^2), max_iterations: %zu",
                                       histories[_i].keys, histories[_i].count);
    trial_solve(trial);
    for (size_t k = 0; k < histories[_i].count; k++) {
        ck_assert_double_eq_tol(trial->residuals[k + 1] / histories[_i].residuals[k], 1,
                                histories[_i].tolerance);
    }
    trial_destroy(trial);
}
END_TEST

static const char *const threaded[] = {
    "scheme: sdirk3-u3, m: 4, coarse: nonlinear-fit",
    "scheme: heun-u2, coarse: nonlinear-fit",
    "scheme: ssprk3-u3, m: 4, levels: 3, coarse: auto",
};

START_TEST(fits_and_histories_do_not_depend_on_threads)
{
    static const int threads[] = {2, 3, 7};
    struct trial *one = trial_create("%s, nx: 200, nt: 301, threads: 1", threaded[_i]);
    const size_t cycles = trial_solve(one);
    ck_assert_uint_le(cycles, 10);
    for (size_t i = 0; i < COUNT(threads); i++) {
        struct trial *many =
            trial_create("%s, nx: 200, nt: 301, threads: %d", threaded[_i], threads[i]);
        ck_assert(operators_equal(&one->operators.levels[1], &many->operators.levels[1]));
        ck_assert_uint_eq(trial_solve(many), cycles);
        ck_assert_mem_eq(one->residuals, many->residuals, sizeof one->residuals);
        trial_destroy(many);
    }
    trial_destroy(one);
}
END_TEST

TEST_SUITE("histories")
{
    tcase_add_loop_test(tests, history_matches_its_source, 0, COUNT(histories));
    tcase_add_loop_test(tests, fits_and_histories_do_not_depend_on_threads, 0, COUNT(threaded));
}
