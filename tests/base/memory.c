#include "support/support.h"

#include "base/memory.h"

#include <unistd.h>

START_TEST(impossible_sizes_are_errors)
{
    struct pl_error error;
    ck_assert_ptr_null(pl_allocate(SIZE_MAX / 2, 4, &error));
    ASSERT_CONTAINS(error.message, "out of memory");
    ck_assert_ptr_null(pl_pages_map(SIZE_MAX / 2, &error));
    ASSERT_CONTAINS(error.message, "out of memory");
}
END_TEST

START_TEST(the_limit_is_at_most_the_machines_memory)
{
    ck_assert_double_gt(pl_memory_limit(), 0x1p20);
    ck_assert_double_le(pl_memory_limit(),
                        (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE));
}
END_TEST

TEST_SUITE("memory")
{
    tcase_add_test(tests, impossible_sizes_are_errors);
    tcase_add_test(tests, the_limit_is_at_most_the_machines_memory);
}
