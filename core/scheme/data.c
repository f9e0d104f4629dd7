#include "scheme/data.h"

#include <math.h>

static struct pl_expression *create(const char *key, const char *text, const char *variable,
                                    struct pl_error *error)
{
    struct pl_expression *expression = pl_expression_create(text, &variable, 1, error);
    if (expression == NULL) {
        error->key = key;
    }
    return expression;
}

struct pl_expression *pl_initial_create(const struct pl_problem *problem, struct pl_error *error)
{
    return create("initial", problem->initial ? problem->initial : "sin(pi*x)^4", "x", error);
}

struct pl_expression *pl_inflow_create(const struct pl_problem *problem, struct pl_error *error)
{
    return create("inflow", problem->inflow ? problem->inflow : "0", "t", error);
}

bool pl_initial_at(struct pl_expression *initial, double x, double *value, struct pl_error *error)
{
    const double wrapped = x - 2 * floor((x + 1) / 2);
    *value = pl_expression_evaluate(initial, &wrapped);
    PL_REQUIRE_KEY(isfinite(*value), error, "initial",
                   "'initial' is not finite at x = %g; it must be for all x in [-1, 1)", wrapped);
    return true;
}

bool pl_inflow_at(struct pl_expression *inflow, const struct pl_problem *problem, double distance,
                  double t, double *value, struct pl_error *error)
{
    const double age = distance / fabs(problem->speed);
    const double entry = t - age;
    *value = pl_expression_evaluate(inflow, &entry);
    PL_REQUIRE_KEY(isfinite(*value), error, "inflow",
                   "'inflow' is not finite at t = %g; it must be from t = 0 until a few steps past "
                   "the final time",
                   entry);
    *value *= exp(-problem->reaction * age);
    return true;
}

bool pl_initial_sample(const struct pl_problem *problem, size_t points, double shift,
                       double *values, struct pl_error *error)
{
    const struct pl_problem grid = {.nx = points};
    struct pl_expression *initial = pl_initial_create(problem, error);
    bool ok = initial != NULL;
    for (size_t j = 0; ok && j < points; j++) {
        ok = pl_initial_at(initial, pl_problem_x(&grid, j) - shift, &values[j], error);
    }
    pl_expression_destroy(initial);
    return ok;
}
