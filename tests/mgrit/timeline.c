#include "support/support.h"

#include "mgrit/timeline.h"

static size_t levels_for(size_t nt, size_t levels)
{
    return pl_timeline_make(nt, &(struct pl_coarsening){levels, 1, {4}}).levels;
}

START_TEST(the_last_factor_repeats)
{
    const struct pl_timeline timeline =
        pl_timeline_make(1001, &(struct pl_coarsening){PL_ALL_LEVELS, 2, {16, 4}});
    ck_assert_uint_eq(timeline.levels, 4);
    ck_assert_uint_eq(timeline.steps[1], 62);
    ck_assert_uint_eq(timeline.steps[3], 3);
    ck_assert_uint_eq(timeline.stride[3], 256);
}
END_TEST

START_TEST(levels_stop_where_the_steps_run_out)
{
    ck_assert_uint_eq(levels_for(32, PL_ALL_LEVELS), 3);
    ck_assert_uint_eq(levels_for(31, PL_ALL_LEVELS), 2);
    ck_assert_uint_eq(levels_for(7, PL_ALL_LEVELS), 1);
    ck_assert_uint_eq(levels_for(16, 9), 3);
    ck_assert_uint_eq(levels_for(3, 2), 2);
    ck_assert_uint_eq(levels_for(1000, 1), 1);
}
END_TEST

TEST_SUITE("timeline")
{
    tcase_add_test(tests, the_last_factor_repeats);
    tcase_add_test(tests, levels_stop_where_the_steps_run_out);
}
