#include "plugin/initial.h"

#include <math.h>

struct pl_expression *pl_formula_create(const char *key, const char *text, const char *variable,
                                        struct pl_error *error)
{
    struct pl_expression *expression = pl_expression_create(text, &variable, 1, error);
    if (expression == NULL) {
        error->key = key;
    }
    return expression;
}

struct pl_expression *pl_initial_create(const char *text, struct pl_error *error)
{
    return pl_formula_create("initial", text != NULL ? text : "sin(pi*x)^4", "x", error);
}

bool pl_initial_at(struct pl_expression *initial, double x, double *value, struct pl_error *error)
{
    const double wrapped = x - 2 * floor((x + 1) / 2);
    *value = pl_expression_evaluate(initial, &wrapped);
    PL_REQUIRE_KEY(isfinite(*value), error, "initial",
                   "'initial' is not finite at x = %g; it must be for all x in [-1, 1)", wrapped);
    return true;
}
