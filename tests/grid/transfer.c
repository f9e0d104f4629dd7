/* Transfers on two axes, against the hat functions that define them. */
#include "support/support.h"

#include "grid/transfer.h"

#include <math.h>

enum { COMPONENTS = 2, MOST_VALUES = 12 * 9 * COMPONENTS };

static const struct {
    size_t fine[2], coarse[2];
    bool is_nested;
} pairs[] = {{{8, 6}, {4, 3}, true},
             {{12, 8}, {4, 2}, true},
             {{6, 5}, {2, 5}, true},
             {{11, 9}, {5, 4}, false}};

/* The periodic hat function of point j, at x. */
static double hat(const struct pl_axis *axis, size_t j, double x)
{
    const double distance = fabs(remainder(x - pl_axis_position(axis, j), axis->length));
    return fmax(1 - distance / axis->spacing, 0);
}

/* The interpolation's entry for value i of the fine grid and value j of the coarse one. */
static double entry(const struct pl_grid *fine, size_t i, const struct pl_grid *coarse, size_t j)
{
    double product = i % COMPONENTS == j % COMPONENTS;
    i /= COMPONENTS;
    j /= COMPONENTS;
    for (size_t a = 0; a < 2; a++) {
        const struct pl_axis *to = &fine->axes[a], *from = &coarse->axes[a];
        product *= hat(from, j % from->size, pl_axis_position(to, i % to->size));
        i /= to->size;
        j /= from->size;
    }
    return product;
}

START_TEST(each_entry_is_a_product_of_hats)
{
    const struct pl_grid fine = pl_grid_make(2, pairs[_i].fine, COMPONENTS);
    const struct pl_grid coarse = pl_grid_make(2, pairs[_i].coarse, COMPONENTS);
    const double scale = (double)pl_grid_points(&coarse) / (double)pl_grid_points(&fine);
    double unit[MOST_VALUES] = {0}, column[MOST_VALUES];
    for (size_t k = 0; k < pl_grid_values(&fine); k++) {
        unit[k] = 1;
        if (k < pl_grid_values(&coarse)) {
            pl_linear_interpolation(&coarse, &fine, false, unit, column);
            for (size_t i = 0; i < pl_grid_values(&fine); i++) {
                ck_assert_double_eq_tol(column[i], entry(&fine, i, &coarse, k), 1e-14);
            }
        }
        if (pairs[_i].is_nested) {
            pl_full_weighting(&fine, &coarse, unit, column);
            for (size_t j = 0; j < pl_grid_values(&coarse); j++) {
                ck_assert_double_eq_tol(column[j], scale * entry(&fine, k, &coarse, j), 1e-14);
            }
        }
        unit[k] = 0;
    }
}
END_TEST

START_TEST(values_are_constant_beyond_the_ends)
{
    const struct pl_grid coarse = pl_grid_make(2, (size_t[]){2, 2}, 1);
    const struct pl_grid fine = pl_grid_make(2, (size_t[]){4, 4}, 1);
    const double expected[] = {0, 1, 2, 2, 2, 3, 4, 4, 4, 5, 6, 6, 4, 5, 6, 6};
    double values[COUNT(expected)];
    pl_linear_interpolation(&coarse, &fine, true, (double[]){0, 2, 4, 6}, values);
    ck_assert_mem_eq(values, expected, sizeof expected);
}
END_TEST

TEST_SUITE("transfer")
{
    tcase_add_loop_test(tests, each_entry_is_a_product_of_hats, 0, COUNT(pairs));
    tcase_add_test(tests, values_are_constant_beyond_the_ends);
}
