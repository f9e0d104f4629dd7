/* Random formulas in x, y and t, with values that come from plain C and not from their text. */
#ifndef PINTLAB_TESTS_FORMULA_RANDOM_H
#define PINTLAB_TESTS_FORMULA_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { TEST_POINTS = 21, TEST_VARIABLES = 3, TEST_MOST_DEPTH = 5 };

extern const char *const test_names[TEST_VARIABLES];

struct test_points {
    double variables[TEST_VARIABLES][TEST_POINTS];
};

struct test_formula {
    char text[4096];
    int level; /* how tightly its outermost operator binds */
    double values[TEST_POINTS];
    /* How far each value moves if the variables and all operations are off by one rounding, but
     * for what decides the side of a jump. Infinite or NaN where that is not known. */
    double errors[TEST_POINTS];
};

/* Most are multiples of 0.1 or 0.25, so that many lie on a formula's jumps. */
void test_points_make(uint64_t *seed, bool one_time, struct test_points *points);

void test_formula_make(uint64_t *seed, const struct test_points *points, size_t depth,
                       struct test_formula *formula);

/* Whether a value is within rounding of the formula's at point j. */
bool test_formula_allows(const struct test_formula *formula, size_t j, double value);

/* Equal, with the sign of a zero; or both NaN. */
bool test_same_bits(double a, double b);

#endif
