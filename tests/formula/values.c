/* Each test but the first two runs on every instruction set. The generic set has no vector
 * functions, so it stands for a build without SLEEF too. */
#include "formula/random.h"
#include "support/support.h"

#include "base/instruction_set.h"
#include "base/memory.h"
#include "formula/evaluator.h"
#include "formula/expression.h"
#include "formula/sampler.h"
#include "formula/token.h"

#include <math.h>
#include <stdlib.h>

enum { TRIALS = 1000, GRID = 600 }; /* the grid has several blocks */

static const char *const set_names[PL_SET_COUNT] = {"avx512", "avx2", "generic"};
static const char *const line_names[] = {"x", "t"};

static struct pl_error error;

static void use_set(int set)
{
    setenv("PINTLAB_SIMD", set_names[set], 1);
}

static double scalar(const char *text, const char *const *names, size_t count, const double *at)
{
    struct pl_expression *expression = pl_expression_create(text, names, count, &error);
    ASSERT_OK(expression != NULL, error);
    const double value = pl_expression_evaluate(expression, at);
    pl_expression_destroy(expression);
    return value;
}

static bool are_finite(const double *values, size_t count)
{
    bool finite = true;
    for (size_t j = 0; j < count; j++) {
        finite = finite && isfinite(values[j]);
    }
    return finite;
}

/* The library logs every assertion that passes, which is too slow for each point. */
static void require(bool holds, const char *text, size_t j, double value, double expected)
{
    if (!holds) {
        ck_abort_msg("%s is %.17g at point %zu, not %.17g", text, value, j, expected);
    }
}

static void require_bits(const char *text, const double *values, const double *expected,
                         size_t count)
{
    for (size_t j = 0; j < count; j++) {
        require(test_same_bits(values[j], expected[j]), text, j, values[j], expected[j]);
    }
}

static void require_rounding(const struct test_formula *formula, const double *values)
{
    for (size_t j = 0; j < TEST_POINTS; j++) {
        require(test_formula_allows(formula, j, values[j]), formula->text, j, values[j],
                formula->values[j]);
    }
}

static void evaluate(const char *text, const char *const *names, size_t name_count,
                     const double *const *variables, size_t count, double *values)
{
    struct pl_evaluator *evaluator = pl_evaluator_create(text, names, name_count, &error);
    ASSERT_OK(evaluator != NULL, error);
    double *scratch = pl_allocate(pl_evaluator_scratch(evaluator), sizeof *scratch, &error);
    const bool finite = pl_evaluator_values(evaluator, variables, count, values, scratch);
    ck_assert_msg(finite == are_finite(values, count), "%s", text);
    free(scratch);
    pl_evaluator_destroy(evaluator);
}

/* Samples in two ranges, and holds the products against the values. Returns their count. */
static size_t sample(const char *text, const char *const *names, const struct pl_points *points,
                     double t, size_t cut, double *values)
{
    struct pl_sampler *sampler = pl_sampler_create(text, names, points, &error);
    ASSERT_OK(sampler != NULL, error);
    double *scratch = pl_allocate(pl_sampler_scratch(sampler), sizeof *scratch, &error);
    pl_sampler_set_time(sampler, t + 1, scratch);
    pl_sampler_set_time(sampler, t, scratch);
    bool finite = pl_sampler_values(sampler, cut, points->count - cut, values + cut, scratch);
    finite &= pl_sampler_values(sampler, 0, cut, values, scratch);
    struct pl_scaled_table products[PL_MAX_PRODUCTS];
    const size_t count = pl_sampler_products(sampler, scratch, products);
    ck_assert_msg(finite == are_finite(values, points->count) && (finite || count == 0), "%s",
                  text);
    for (size_t j = 0; count > 0 && j < points->count; j++) {
        double sum = 0;
        for (size_t i = 0; i < count; i++) {
            sum += (products[i].table != NULL ? products[i].table[j] : 1) * products[i].number;
        }
        require(sum == values[j], text, j, sum, values[j]);
    }
    free(scratch);
    pl_sampler_destroy(sampler);
    return count;
}

START_TEST(scalar_values_have_the_bits_of_plain_c)
{
    uint64_t seed = 1;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        struct test_points points;
        struct test_formula formula;
        test_points_make(&seed, false, &points);
        test_formula_make(&seed, &points, 1 + trial % TEST_MOST_DEPTH, &formula);
        struct pl_expression *expression =
            pl_expression_create(formula.text, test_names, TEST_VARIABLES, &error);
        ASSERT_OK(expression != NULL, error);
        double values[TEST_POINTS];
#pragma omp parallel for num_threads(trial % 100 == 0 ? 2 : 1)
        for (size_t j = 0; j < TEST_POINTS; j++) {
            const double at[] = {points.variables[0][j], points.variables[1][j],
                                 points.variables[2][j]};
            values[j] = pl_expression_evaluate(expression, at);
        }
        require_bits(formula.text, values, formula.values, TEST_POINTS);
        pl_expression_destroy(expression);
    }
}
END_TEST

/* The text is `before` many times, x*t, and `after` as many times. At x = t = 1 it is `value`. */
START_TEST(the_longest_formulas_are_served)
{
    static const struct {
        const char *before, *after;
        size_t times;
        double value;
    } cases[] = {{"(", ")", 998, 1},       {"x^", "", 998, 1},     {"x+t+", "", 499, 999},
                 {"x*t+(", ")", 332, 333}, {"t<x?x:", "", 332, 1}, {"abs(", ")", 665, 1}};
    static char text[4 * PL_MAX_TOKENS];
    char *end = text;
    for (size_t i = 0; i <= 2 * cases[_i].times; i++) {
        end = stpcpy(end, i < cases[_i].times    ? cases[_i].before
                          : i == cases[_i].times ? "x*t"
                                                 : cases[_i].after);
    }
    const double ones[] = {1, 1};
    double value;
    ck_assert_double_eq(scalar(text, line_names, 2, ones), cases[_i].value);
    sample(text, line_names, &(struct pl_points){1, 1, {ones}}, 1, 0, &value);
    ck_assert_double_eq(value, cases[_i].value);
    evaluate(text, line_names, 2, (const double *[]){ones, ones}, 1, &value);
    ck_assert_double_eq(value, cases[_i].value);
}
END_TEST

START_TEST(scattered_values_are_within_rounding_wherever_they_stand)
{
    use_set(_i);
    uint64_t seed = 2;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        struct test_points points;
        struct test_formula formula;
        test_points_make(&seed, false, &points);
        test_formula_make(&seed, &points, 1 + trial % TEST_MOST_DEPTH, &formula);
        const double *x = points.variables[0], *y = points.variables[1], *t = points.variables[2];
        const size_t k = test_between(&seed, 1, TEST_POINTS - 1);
        double values[TEST_POINTS], later[TEST_POINTS];
        evaluate(formula.text, test_names, 3, (const double *[]){x, y, t}, TEST_POINTS, values);
        require_rounding(&formula, values);
        evaluate(formula.text, test_names, 3, (const double *[]){x + k, y + k, t + k},
                 TEST_POINTS - k, later);
        require_bits(formula.text, later, values + k, TEST_POINTS - k);
    }
}
END_TEST

START_TEST(samples_are_within_rounding_in_any_ranges)
{
    use_set(_i);
    uint64_t seed = 3;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        struct test_points points;
        struct test_formula formula;
        test_points_make(&seed, true, &points);
        test_formula_make(&seed, &points, 1 + trial % TEST_MOST_DEPTH, &formula);
        const struct pl_points plane = {2, TEST_POINTS, {points.variables[0], points.variables[1]}};
        const double t = points.variables[2][0];
        double values[TEST_POINTS], in_two[TEST_POINTS];
        sample(formula.text, test_names, &plane, t, 0, values);
        require_rounding(&formula, values);
        sample(formula.text, test_names, &plane, t, test_between(&seed, 1, TEST_POINTS), in_two);
        require_bits(formula.text, in_two, values, TEST_POINTS);
    }
}
END_TEST

/* Vector libraries change their method for large arguments. */
START_TEST(a_value_does_not_depend_on_its_neighbours)
{
    enum { POINTS = 4096 };
    static double x[POINTS], among_small[POINTS], among_large[POINTS];
    use_set(_i);
    static const char *const texts[] = {"sin(x)", "cos(x)", "tan(x)"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        uint64_t seed = 4;
        for (size_t j = 0; j < POINTS; j++) {
            x[j] = (j < POINTS / 2 ? 14 : 1000) * test_uniform(&seed);
        }
        evaluate(texts[i], line_names, 1, (const double *[]){x}, POINTS, among_small);
        for (size_t j = 0; j < POINTS; j += 4) {
            x[j] = 1e18;
        }
        evaluate(texts[i], line_names, 1, (const double *[]){x}, POINTS, among_large);
        for (size_t j = 0; j < POINTS; j += 4) {
            require_bits(texts[i], among_large + j + 1, among_small + j + 1, 3);
        }
    }
}
END_TEST

static const struct {
    const char *text;
    double t;
    size_t products;
    double tolerance; /* relative to the largest value */
} cases[] = {
    /* Parentheses do not hide the products. */
    {"cos(2*pi*x)*cos(2*pi*t)", 0.3, 1, 1e-15},
    {"(2*t*(sin(x)/(1+t)))*(x*exp(t))^2/3", 0.3, 1, 2e-15},
    {"x + (t + (x^2 - (cos(t) - 1)))", 0.3, 2, 1e-15},
    {"x*t + sin(x)*t - 2*(t*x^2)", 0.3, 1, 1e-15},
    {"1 + sin(pi*(x - t))/2", 0.3, 3, 1e-15},
    {"exp(-t)*cos(2*pi*(x - t) + 1)", 0.3, 2, 2e-15},
    {"exp(x - 2*t)", 0.3, 1, 1e-15},
    {"1 + sin(pi*x)/2", 0.3, 1, 0},
    {"cos(t)^3", 0.3, 1, 0},
    {"sin(x*t)", 0.3, 0, 1e-15},
    {"x*t + x^2*t^2 + x^3*t^3 + x^4*t^4 + x^5*t^5 + x^6*t^6 + x^7*t^7 + x^8*t^8 + x^9*t^9", 0.3, 0,
     1e-15},
    /* The grid has points on these jumps. */
    {"abs(x - t) < 0.4", 0.1, 0, 0},
    {"x - t + 0.1 > 0.2 ? 1 : 2", 0.3, 0, 0},
    {"sign(sin(pi*(x - t)))", 0.3, 0, 0},
    {"floor(x*t*100/3) + mod(10*(x - t), 1)", 0.3, 0, 1e-15},
    {"(x - t)^2 <= 0.09", 0.2, 0, 0},
    /* The branch that is not taken has no value. */
    {"x > t ? log(x - t) : x < 0 ? t*sqrt(-x) : 1", 0.305, 0, 1e-15},
    {"t > 0 ? x/t : x", 0, 0, 0},
    /* Regrouped carelessly, these would cancel, overflow or leave a function's domain. */
    {"sin(pi*(x - t))/(x - t)", 0.1 + 0.2, 0, 1e-15},
    {"1/(1e-12 + (x - t))", 0.3, 0, 1e-15},
    {"(x - t + 1000)*(x - t + 1000)", 1000.3, 0, 2e-13},
    {"sqrt(1 + sin(pi*(x - t)))", 0.3, 0, 1e-13},
    {"exp(800*(x - t) - 160)", 0.9, 0, 1e-12},
    {"exp(700*x - t)", 760, 0, 1e-12},
    {"exp(400*x)*exp(-t)*exp(400*x)", 500, 0, 1e-15},
};

START_TEST(chosen_formulas_keep_their_values)
{
    use_set(_i);
    double x[GRID], t[GRID], expected[GRID], sampled[GRID], scattered[GRID];
    for (size_t i = 0; i < COUNT(cases); i++) {
        const char *text = cases[i].text;
        double largest = 0;
        for (size_t j = 0; j < GRID; j++) {
            x[j] = ((double)j - 300) / 300;
            t[j] = cases[i].t;
            expected[j] = scalar(text, line_names, 2, (const double[]){x[j], t[j]});
            largest = fmax(largest, fabs(expected[j]));
        }
        const size_t products =
            sample(text, line_names, &(struct pl_points){1, GRID, {x}}, t[0], 13, sampled);
        ck_assert_msg(products == cases[i].products, "%s has %zu products", text, products);
        evaluate(text, line_names, 2, (const double *[]){x, t}, GRID, scattered);
        for (size_t j = 0; j < GRID; j++) {
            const double tolerance = cases[i].tolerance * largest;
            require(fabs(sampled[j] - expected[j]) <= tolerance, text, j, sampled[j], expected[j]);
            require(fabs(scattered[j] - expected[j]) <= fmax(tolerance, 1e-15 * largest), text, j,
                    scattered[j], expected[j]);
        }
    }
}
END_TEST

START_TEST(one_value_that_is_not_finite_is_noticed)
{
    use_set(_i);
    double x[GRID], values[GRID];
    for (size_t j = 0; j < GRID; j++) {
        x[j] = (double)j;
    }
    for (size_t j = 0; j < GRID; j += j < 20 || j > GRID - 30 ? 1 : 17) {
        sample("1/(x - t)", line_names, &(struct pl_points){1, GRID, {x}}, x[j], 3, values);
        ck_assert(isinf(values[j]));
    }
}
END_TEST

TEST_SUITE("values")
{
    tcase_add_test(tests, scalar_values_have_the_bits_of_plain_c);
    tcase_add_loop_test(tests, the_longest_formulas_are_served, 0, 6);
    tcase_add_loop_test(tests, scattered_values_are_within_rounding_wherever_they_stand, 0,
                        PL_SET_COUNT);
    tcase_add_loop_test(tests, samples_are_within_rounding_in_any_ranges, 0, PL_SET_COUNT);
    tcase_add_loop_test(tests, a_value_does_not_depend_on_its_neighbours, 0, PL_SET_COUNT);
    tcase_add_loop_test(tests, chosen_formulas_keep_their_values, 0, PL_SET_COUNT);
    tcase_add_loop_test(tests, one_value_that_is_not_finite_is_noticed, 0, PL_SET_COUNT);
}
