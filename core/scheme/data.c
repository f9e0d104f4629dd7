#include "scheme/data.h"

#include <math.h>

struct pl_expression *pl_inflow_create(const struct pl_problem *problem, struct pl_error *error)
{
    return pl_formula_create("inflow", problem->inflow ? problem->inflow : "0", "t", error);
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
    struct pl_expression *initial = pl_initial_create(problem->initial, error);
    bool ok = initial != NULL;
    for (size_t j = 0; ok && j < points; j++) {
        ok = pl_initial_at(initial, pl_problem_x(&grid, j) - shift, &values[j], error);
    }
    pl_expression_destroy(initial);
    return ok;
}
