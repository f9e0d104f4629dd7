#include "operator/sets.h"
#include "support/support.h"

#include "base/memory.h"
#include "base/random.h"
#include "operator/kernels/spaces.h"

#include <stdlib.h>

static struct pl_error error;

static void check_algebra(const struct pl_space *space)
{
    double *x = pl_states_create(space, 3, &error);
    ASSERT_OK(x != NULL, error);
    double *y = x + space->length;
    double *values = y + space->length;
    space->random(space, 5, 1, x);
    space->random(space, 5, 2, y);
    const double distance = space->distance_squared(space, x, y);
    space->add(space, -2, x, y);
    pl_state_unpack(space, y, values);
    double expected = 0;
    size_t wrong = 0;
    for (uint32_t j = 0; j < space->size; j++) {
        const double a = pl_random_uniform(pl_random_key(5, 1), j);
        const double b = pl_random_uniform(pl_random_key(5, 2), j);
        expected += (a - b) * (a - b);
        wrong += values[j] != b - 2 * a;
    }
    ck_assert_uint_eq(wrong, 0);
    ck_assert_double_eq_tol(distance, expected, 1e-12);
    free(x);
}

START_TEST(algebra_and_guess_are_the_same_in_every_layout)
{
    for (size_t set = 0; test_kernels_at(set) != NULL; set++) {
        const struct pl_kernels *kernels = test_kernels_at(set);
        for (size_t points = 1; points < 100; points++) {
            const struct pl_space lanes =
                pl_kernels_space(kernels, pl_grid_line(points, 1), kernels->lanes);
            const struct pl_space natural = pl_kernels_space(kernels, pl_grid_line(points, 1), 1);
            check_algebra(&lanes);
            check_algebra(&natural);
        }
    }
}
END_TEST

/* Small whole numbers, so that the sums are exact. The last values of each sum lie beyond it. */
START_TEST(a_tile_adds_the_product_of_its_factors_and_rows)
{
    enum { WIDTH = 24, STRIDE = 32 };
    double values[WIDTH + PL_TILE];
    for (size_t j = 0; j < WIDTH + PL_TILE; j++) {
        values[j] = (double)(j * j);
    }
    struct pl_tile tile;
    for (size_t k = 0; k < PL_TILE; k++) {
        tile.rows[k] = values + k;
        for (size_t i = 0; i < PL_TILE; i++) {
            tile.factors[k][i] = (double)(1 + k * k + 7 * i);
        }
    }
    for (size_t set = 0; test_kernels_at(set) != NULL; set++) {
        const struct pl_kernels *kernels = test_kernels_at(set);
        _Alignas(PL_ALIGNMENT) double sums[PL_TILE * STRIDE] = {0};
        kernels->add_tile(&tile, sums, STRIDE, WIDTH / kernels->lanes);
        kernels->add_tile(&tile, sums, STRIDE, WIDTH / kernels->lanes);
        for (size_t at = 0; at < COUNT(sums); at++) {
            double expected = 0;
            for (size_t k = 0; at % STRIDE < WIDTH && k < PL_TILE; k++) {
                expected += 2 * tile.factors[k][at / STRIDE] * values[k + at % STRIDE];
            }
            ck_assert_double_eq(sums[at], expected);
        }
    }
}
END_TEST

START_TEST(environment_caps_the_instruction_set)
{
    setenv("PINTLAB_SIMD", "Generic", 1);
    ck_assert(pl_instruction_set_check(&error));
    ck_assert_str_eq(pl_instruction_set(), "generic");
    setenv("PINTLAB_SIMD", "avx2", 1);
    ck_assert_str_ne(pl_instruction_set(), "avx512");
    setenv("PINTLAB_SIMD", "sse9", 1);
    ck_assert(!pl_instruction_set_check(&error));
    ASSERT_CONTAINS(error.message, "sse9");
}
END_TEST

TEST_SUITE("spaces")
{
    tcase_add_test(tests, algebra_and_guess_are_the_same_in_every_layout);
    tcase_add_test(tests, a_tile_adds_the_product_of_its_factors_and_rows);
    tcase_add_test(tests, environment_caps_the_instruction_set);
}
