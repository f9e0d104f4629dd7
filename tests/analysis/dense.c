/* The estimates against one mode's error propagator, built densely on all time points by running
 * a plain two-level cycle on each unit error. */
#include "analysis/bidiagonal.h"
#include "analysis/two_level.h"
#include "support/support.h"

#include <lapacke.h>
#include <math.h>

enum { MOST = 48 };

struct mode {
    struct pl_two_level cycle;
    double complex lambda, mu;
};

/* The errors e[0 ... nt]; for a time-periodic problem e[0] is e[nt]. Otherwise t = 0 is a
 * C-point like the others, with the equation u^0 = g. */
static void f_relax(const struct mode *mode, double complex *e)
{
    const size_t nt = mode->cycle.steps;
    for (size_t n = 1; n <= nt; n++) {
        e[0] = mode->cycle.time_periodic ? e[nt] : e[0];
        e[n] = n % mode->cycle.m != 0 ? mode->lambda * e[n - 1] : e[n];
    }
}

static void two_level_cycle(const struct mode *mode, double complex *e)
{
    const size_t m = mode->cycle.m;
    const size_t nt = mode->cycle.steps;
    f_relax(mode, e);
    for (size_t i = 0; i < mode->cycle.c_relaxations; i++) {
        e[0] *= 1 - mode->cycle.relaxation_weight;
        for (size_t n = m; n <= nt; n += m) {
            e[n] += mode->cycle.relaxation_weight * (mode->lambda * e[n - 1] - e[n]);
        }
        f_relax(mode, e);
    }
    /* A cyclic coarse problem is solved by going round until nothing changes. */
    double complex correction[MOST + 1] = {0};
    for (int lap = 0; lap < (mode->cycle.time_periodic ? 2000 : 1); lap++) {
        correction[0] = mode->cycle.time_periodic ? correction[nt] : -e[0];
        for (size_t n = m; n <= nt; n += m) {
            correction[n] = mode->mu * correction[n - m] + mode->lambda * e[n - 1] - e[n];
        }
    }
    for (size_t n = 0; n <= nt; n += m) {
        e[n] += correction[n];
    }
    f_relax(mode, e);
}

/* The largest singular value, on every `spacing`-th time point. */
static double dense_norm(const struct mode *mode, size_t spacing)
{
    const size_t first = mode->cycle.time_periodic;
    const size_t size = mode->cycle.steps / spacing + 1 - first;
    double complex matrix[(MOST + 1) * (MOST + 1)];
    for (size_t j = 0; j < size; j++) {
        double complex e[MOST + 1] = {0};
        e[(j + first) * spacing] = 1;
        two_level_cycle(mode, e);
        for (size_t i = 0; i < size; i++) {
            matrix[j * size + i] = e[(i + first) * spacing];
        }
    }
    const lapack_int n = (lapack_int)size;
    double values[MOST + 1];
    ck_assert_int_eq(
        LAPACKE_zgesdd(LAPACK_COL_MAJOR, 'N', n, n, matrix, n, values, NULL, 1, NULL, 1), 0);
    return values[0];
}

static struct mode random_mode(uint64_t *seed, double largest_mu, bool time_periodic)
{
    struct mode mode = {.cycle = {.relaxation_weight = 1, .time_periodic = time_periodic}};
    mode.cycle.m = test_between(seed, 2, 4);
    mode.cycle.steps = mode.cycle.m * test_between(seed, 1, MOST / 4);
    mode.cycle.c_relaxations = test_between(seed, 0, 2);
    mode.lambda = 0.5 + test_uniform(seed) / 2;
    mode.lambda *= cexp(7 * I * test_uniform(seed));
    mode.mu = largest_mu * test_uniform(seed);
    mode.mu *= cexp(7 * I * test_uniform(seed));
    return mode;
}

static double complex ideal_of(const struct mode *mode)
{
    return cpow(mode->lambda, (double)mode->cycle.m);
}

START_TEST(exact_norm_is_the_largest_singular_value_and_below_the_bound)
{
    uint64_t seed = 7;
    for (int i = 0; i < 300; i++) {
        struct mode mode = random_mode(&seed, _i == 0 ? 1.6 : 0.95, _i == 1);
        mode.cycle.steps -= _i == 0 && mode.cycle.steps > mode.cycle.m && i % 2;
        const double norm = dense_norm(&mode, mode.cycle.m);
        const double rounding = 1e-11 * (1 + norm);
        ck_assert_double_eq_tol(pl_exact_norm(&mode.cycle, ideal_of(&mode), mode.mu), norm,
                                rounding);
        ck_assert_double_ge(pl_bound(&mode.cycle, ideal_of(&mode), mode.mu), norm - rounding);
    }
}
END_TEST

/* The paper's symbol, for any m, at the frequencies that the period allows. */
START_TEST(the_papers_symbol_gives_the_time_periodic_norm)
{
    uint64_t seed = 11;
    for (int i = 0; i < 100; i++) {
        struct mode mode = random_mode(&seed, 0.95, true);
        mode.mu = i % 2 ? mode.mu : cabs(mode.mu);
        const size_t intervals = mode.cycle.steps / mode.cycle.m;
        double column = 0;
        for (size_t j = 0; j < mode.cycle.m; j++) {
            column += pow(cabs(mode.lambda), 2 * (double)j);
        }
        double largest = 0;
        for (size_t k = 0; k < intervals; k++) {
            const double complex wave = cexp(2 * M_PI * I * (double)k / (double)intervals);
            largest = fmax(largest, cabs((ideal_of(&mode) - mode.mu) / (wave - mode.mu)));
        }
        largest *= sqrt(column) * pow(cabs(ideal_of(&mode)), (double)mode.cycle.c_relaxations);
        ck_assert_double_eq_tol(dense_norm(&mode, 1), largest, 1e-11);
        /* The LFA estimate allows any frequency, and a positive mu has the worst at 0. */
        const double lfa = pl_lfa(&mode.cycle, mode.lambda, mode.mu);
        ck_assert(lfa > largest - 1e-11 && (i % 2 || lfa < largest + 1e-11));
    }
}
END_TEST

START_TEST(weighted_relaxation_has_a_bound_and_no_other_estimate)
{
    uint64_t seed = 13;
    for (int i = 0; i < 200; i++) {
        struct mode mode = random_mode(&seed, 0.95, i % 2);
        mode.cycle.relaxation_weight = 2 * test_uniform(&seed);
        ck_assert_double_ge(pl_bound(&mode.cycle, ideal_of(&mode), mode.mu),
                            dense_norm(&mode, mode.cycle.m) - 1e-11);
        ck_assert_double_nan(pl_exact_norm(&mode.cycle, ideal_of(&mode), mode.mu));
        ck_assert_double_nan(pl_lfa(&mode.cycle, mode.lambda, mode.mu));
    }
}
END_TEST

/* Closed forms at a = 0, at a = 1, at a = 1 + 1/n where the root is 0, and for large n. */
START_TEST(the_bidiagonal_norm_holds_at_any_size)
{
    const double n = pow(2, 1 + 3 * _i);
    ck_assert_double_eq_tol(pl_bidiagonal_inverse_norm(0, n), 1, 1e-15);
    ck_assert_double_eq_tol(pl_bidiagonal_inverse_norm(1, n) * 2 * sin(M_PI / (4 * n + 2)), 1,
                            1e-12);
    for (int side = -1; side <= 1; side++) {
        const double a = 1 + (1 + side * 1e-9) / n;
        ck_assert_double_eq_tol(pl_bidiagonal_inverse_norm(a, n) / n, 1, 1e-8);
    }
    const double a = exp(25 / n);
    ck_assert_double_eq_tol(pl_bidiagonal_inverse_norm(a, n) / (pow(a, n) / (a - 1 / a)), 1, 1e-9);
    ck_assert_double_eq_tol(pl_geometric_sum(1 - 0x1p-52, n) / n, 1, 1e-9);
}
END_TEST

TEST_SUITE("dense")
{
    tcase_add_loop_test(tests, exact_norm_is_the_largest_singular_value_and_below_the_bound, 0, 2);
    tcase_add_test(tests, the_papers_symbol_gives_the_time_periodic_norm);
    tcase_add_test(tests, weighted_relaxation_has_a_bound_and_no_other_estimate);
    tcase_add_loop_test(tests, the_bidiagonal_norm_holds_at_any_size, 0, 7);
}
