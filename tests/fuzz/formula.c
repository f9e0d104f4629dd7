#include "fuzz/readers.h"

#include "base/memory.h"
#include "formula/expression.h"
#include "formula/sampler.h"

#include <math.h>
#include <stdlib.h>

enum { POINTS = 11 };

static const char *const names[] = {"x", "t"};
static const double x[POINTS] = {-1, -0.7, -0.5, -0.1, 0, 0.1, 0.3, 0.5, 1, 2, 40};
static const double t = 0.3;

static bool are_same(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static bool refuse_name(void *context, const char *name, double *value, struct pl_error *error)
{
    (void)context;
    *value = NAN;
    return PL_FAIL(error, "unknown name '%s'", name);
}

static void require_rewriting(const char *text, const double *expected)
{
    struct pl_error error;
    char *again = pl_expression_rewrite(text, names, 2, refuse_name, NULL, &error);
    struct pl_expression *expression =
        again != NULL ? pl_expression_create(again, names, 2, &error) : NULL;
    fuzz_require(expression != NULL, "a rewritten formula can be read");
    for (size_t j = 0; expression != NULL && j < POINTS; j++) {
        fuzz_require(
            are_same(pl_expression_evaluate(expression, (const double[]){x[j], t}), expected[j]),
            "a rewritten formula has the same values");
    }
    pl_expression_destroy(expression);
    free(again);
}

static void require_sampling(const char *text)
{
    struct pl_error error;
    struct pl_sampler *sampler =
        pl_sampler_create(text, names, &(struct pl_points){1, POINTS, {x}}, &error);
    double *scratch =
        sampler != NULL ? pl_allocate(pl_sampler_scratch(sampler), sizeof *scratch, &error) : NULL;
    fuzz_require(scratch != NULL, "a formula that can be read can be sampled");
    double values[POINTS];
    struct pl_scaled_table products[PL_MAX_PRODUCTS];
    pl_sampler_set_time(sampler, t, scratch);
    pl_sampler_values(sampler, 0, POINTS, values, scratch);
    const size_t count = pl_sampler_products(sampler, scratch, products);
    for (size_t j = 0; j < POINTS; j++) {
        double alone, sum = 0;
        const bool finite = pl_sampler_values(sampler, j, 1, &alone, scratch);
        fuzz_require(are_same(alone, values[j]), "a value does not depend on its place in a block");
        fuzz_require(finite == (isfinite(alone) != 0), "a value that is not finite is noticed");
        for (size_t i = 0; i < count; i++) {
            sum += (products[i].table != NULL ? products[i].table[j] : 1) * products[i].number;
        }
        fuzz_require(count == 0 || (finite && sum == alone), "the products add up to the value");
    }
    free(scratch);
    pl_sampler_destroy(sampler);
}

bool fuzz_formula(const char *bytes, size_t size, struct pl_error *error)
{
    char *text = pl_format(error, "%.*s", (int)size, size > 0 ? bytes : "");
    struct pl_expression *expression =
        text != NULL ? pl_expression_create(text, names, 2, error) : NULL;
    const bool good = expression != NULL;
    if (good) {
        double expected[POINTS];
        for (size_t j = 0; j < POINTS; j++) {
            expected[j] = pl_expression_evaluate(expression, (const double[]){x[j], t});
        }
        require_rewriting(text, expected);
        require_sampling(text);
    }
    pl_expression_destroy(expression);
    free(text);
    return good;
}
