/* Runs the registered suites. Only the forked tests may use OpenMP: libgomp hangs in a child
 * of a process that has. */
#include "support/support.h"

#include "base/random.h"

#include <stdlib.h>

enum { MAX_SUITES = 64, TIMEOUT_SECONDS = 600 };

static struct {
    const char *name;
    void (*add_tests)(TCase *);
} suites[MAX_SUITES];
static size_t suite_count;

void test_register(const char *name, void (*add_tests)(TCase *))
{
    if (suite_count == MAX_SUITES) {
        abort();
    }
    suites[suite_count].name = name;
    suites[suite_count++].add_tests = add_tests;
}

double test_uniform(uint64_t *seed)
{
    return (double)(pl_random_mix(++*seed) >> 11) * 0x1p-53;
}

size_t test_between(uint64_t *seed, size_t low, size_t high)
{
    return low + (size_t)(test_uniform(seed) * (double)(high - low + 1));
}

int main(void)
{
    SRunner *runner = srunner_create(NULL);
    for (size_t i = 0; i < suite_count; i++) {
        Suite *suite = suite_create(suites[i].name);
        TCase *tests = tcase_create(suites[i].name);
        tcase_set_timeout(tests, TIMEOUT_SECONDS);
        suites[i].add_tests(tests);
        suite_add_tcase(suite, tests);
        srunner_add_suite(runner, suite);
    }
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
