#include "support/support.h"

#include "base/random.h"

enum { SIDE = 512 };

/* The mean of (x - 1/2)(y - 1/2), where y lies `seed`, `n` and `j` further on. */
static double covariance(uint64_t seed, uint64_t n, uint32_t j)
{
    double sum = 0;
    for (uint64_t time = 0; time < SIDE; time++) {
        for (uint32_t point = 0; point < SIDE; point++) {
            sum += (pl_random_uniform(pl_random_key(0, time), point) - 0.5) *
                   (pl_random_uniform(pl_random_key(seed, time + n), point + j) - 0.5);
        }
    }
    return sum / (SIDE * SIDE);
}

START_TEST(uniform_and_uncorrelated)
{
    const double deviation = 1.0 / 12 / SIDE;
    ck_assert_double_eq_tol(covariance(0, 0, 0), 1.0 / 12, 4 * deviation);
    ck_assert_double_eq_tol(covariance(1, 0, 0), 0, 4 * deviation);
    ck_assert_double_eq_tol(covariance(0, 1, 0), 0, 4 * deviation);
    for (uint32_t j = 1; j < SIDE; j *= 2) {
        ck_assert_double_eq_tol(covariance(0, 0, j), 0, 4 * deviation);
    }
}
END_TEST

TEST_SUITE("random numbers")
{
    tcase_add_test(tests, uniform_and_uncorrelated);
}
