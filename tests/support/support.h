/* What the check programs share. Each test file ends in one TEST_SUITE. */
#ifndef PINTLAB_TESTS_SUPPORT_H
#define PINTLAB_TESTS_SUPPORT_H

#include <check.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Opens the function that adds a file's tests to `tests`, a TCase. */
#define TEST_SUITE(name)                                                                           \
    static void add_tests(TCase *tests);                                                           \
    __attribute__((constructor)) static void register_suite(void)                                  \
    {                                                                                              \
        test_register(name, add_tests);                                                            \
    }                                                                                              \
    static void add_tests(TCase *tests)

#define ASSERT_OK(call, error) ck_assert_msg(call, "%s", (error).message)

#define ASSERT_CONTAINS(text, part)                                                                \
    ck_assert_msg(strstr(text, part) != NULL, "'%s' does not contain '%s'", text, part)

void test_register(const char *name, void (*add_tests)(TCase *));

/* For the largest of many errors. Unlike fmax it keeps a NaN, which then fails any bound. */
static inline double test_max(double a, double b)
{
    return isnan(a) || a > b ? a : b;
}

/* Seeded numbers for property tests: uniform in [0, 1), and whole in [low, high]. */
double test_uniform(uint64_t *seed);
size_t test_between(uint64_t *seed, size_t low, size_t high);

#endif
