/* The files are as the kernel's documentation gives them, in a folder of the test's own. */
#include "store/scratch.h"

#include "base/control_group.h"

#include <math.h>

static void belong_to(const char *groups)
{
    scratch_write_text("proc/self", "cgroup", groups);
}

START_TEST(version_2_takes_the_least_of_the_ancestors)
{
    belong_to("0::/a/b:c/d\n");
    scratch_write_text("sys/fs/cgroup/a", "cpu.max", "800000 100000\n");
    scratch_write_text("sys/fs/cgroup/a/b:c", "cpu.max", "125000 50000\n");
    scratch_write_text("sys/fs/cgroup/a/b:c/d", "cpu.max", "max 100000\n");
    scratch_write_text("sys/fs/cgroup/a/other", "cpu.max", "1000 100000\n");
    scratch_write_text("sys/fs/cgroup/a", "memory.max", "4096\n");
    scratch_write_text("sys/fs/cgroup/a/b:c/d", "memory.max", "max\n");
    ck_assert_double_eq(pl_control_group_cpus("."), 2.5);
    ck_assert_double_eq(pl_control_group_bytes("."), 4096);
}
END_TEST

START_TEST(version_1_has_a_group_for_each_controller)
{
    belong_to("5:cpuset:/other\n4:memory:/m\n3:cpuacct,cpu:/a/b\n1:name=systemd:/other\n0::/\n");
    scratch_write_text("sys/fs/cgroup/cpu/a/b", "cpu.cfs_quota_us", "-1\n");
    scratch_write_text("sys/fs/cgroup/cpu/a/b", "cpu.cfs_period_us", "100000\n");
    scratch_write_text("sys/fs/cgroup/cpu/other", "cpu.cfs_quota_us", "1000\n");
    scratch_write_text("sys/fs/cgroup/cpu/other", "cpu.cfs_period_us", "100000\n");
    ck_assert(isinf(pl_control_group_cpus(".")));
    scratch_write_text("sys/fs/cgroup/cpu/a", "cpu.cfs_quota_us", "60000\n");
    scratch_write_text("sys/fs/cgroup/cpu/a", "cpu.cfs_period_us", "20000\n");
    scratch_write_text("sys/fs/cgroup/memory/m", "memory.limit_in_bytes", "8192\n");
    ck_assert_double_eq(pl_control_group_cpus("."), 3);
    ck_assert_double_eq(pl_control_group_bytes("."), 8192);
}
END_TEST

START_TEST(a_container_sees_its_group_as_the_top)
{
    belong_to("2:cpu,cpuacct:/docker/0123\n");
    scratch_write_text("sys/fs/cgroup/cpu", "cpu.cfs_quota_us", "50000\n");
    scratch_write_text("sys/fs/cgroup/cpu", "cpu.cfs_period_us", "100000\n");
    ck_assert_double_eq(pl_control_group_cpus("."), 0.5);
    belong_to("0::/\n");
    scratch_write_text("sys/fs/cgroup", "cpu.max", "200000 100000\n");
    ck_assert_double_eq(pl_control_group_cpus("."), 2);
}
END_TEST

START_TEST(missing_or_damaged_files_set_no_limit)
{
    static const char *const damaged[] = {"", "\n", "100000\n", "0 0\n", "100000 0\n", "x y\n"};
    ck_assert(isinf(pl_control_group_cpus(".")));
    belong_to("\nnonsense\n1:\n0::/\n");
    scratch_write_text("sys/fs/cgroup", "cpu.max", damaged[_i]);
    ck_assert(isinf(pl_control_group_cpus(".")));
    ck_assert(isinf(pl_control_group_bytes(".")));
}
END_TEST

TEST_SUITE("control groups")
{
    scratch_use(tests);
    tcase_add_test(tests, version_2_takes_the_least_of_the_ancestors);
    tcase_add_test(tests, version_1_has_a_group_for_each_controller);
    tcase_add_test(tests, a_container_sees_its_group_as_the_top);
    tcase_add_loop_test(tests, missing_or_damaged_files_set_no_limit, 0, 6);
}
