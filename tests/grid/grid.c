/* The counts and positions of a grid's points. */
#include "support/support.h"

#include "grid/grid.h"

START_TEST(a_state_has_each_component_at_each_point)
{
    const struct pl_grid plane = pl_grid_make(2, (const size_t[]){8, 5}, 3);
    ck_assert_uint_eq(pl_grid_points(&plane), 40);
    ck_assert_uint_eq(pl_grid_values(&plane), 120);
    ck_assert_double_eq_tol(40 * pl_grid_cell_volume(&plane), 4, 1e-14); /* the area of (-1, 1)^2 */
    const struct pl_grid none = pl_grid_none(7);
    ck_assert_uint_eq(pl_grid_points(&none), 1);
    ck_assert_uint_eq(pl_grid_values(&none), 7);
}
END_TEST

START_TEST(an_axis_leaves_out_its_far_end)
{
    const struct pl_grid line = pl_grid_line(8, 1);
    ck_assert_double_eq(pl_axis_position(&line.axes[0], 0), -1);
    ck_assert_double_eq(pl_axis_position(&line.axes[0], 7), 0.75);
}
END_TEST

START_TEST(coarsening_keeps_the_domain_and_a_point_on_each_axis)
{
    const struct pl_grid fine = pl_grid_make(2, (const size_t[]){18, 3}, 2);
    const struct pl_grid coarse = pl_grid_coarsened(&fine, 4);
    ck_assert_uint_eq(coarse.axes[0].size, 4);
    ck_assert_double_eq(coarse.axes[0].spacing, 0.5);
    ck_assert_uint_eq(coarse.axes[1].size, 1);
    ck_assert_uint_eq(pl_grid_values(&coarse), 8);
}
END_TEST

TEST_SUITE("grid")
{
    tcase_add_test(tests, a_state_has_each_component_at_each_point);
    tcase_add_test(tests, an_axis_leaves_out_its_far_end);
    tcase_add_test(tests, coarsening_keeps_the_domain_and_a_point_on_each_axis);
}
