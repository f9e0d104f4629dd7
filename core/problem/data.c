#include "problem/data.h"

#include <math.h>

struct pl_expression *pl_inflow_create(const struct pl_problem *problem, struct pl_error *error)
{
    return pl_formula_create("inflow", problem->inflow ? problem->inflow : "0", "t", error);
}

bool pl_inflow_value(struct pl_expression *inflow, double t, double *value, struct pl_error *error)
{
    *value = pl_expression_evaluate(inflow, &t);
    PL_REQUIRE_KEY(
        isfinite(*value), error, "inflow",
        "'inflow' is not finite at t = %g; it must be from the start until a few steps past "
        "the final time",
        t);
    return true;
}

bool pl_inflow_at(struct pl_expression *inflow, const struct pl_problem *problem, double distance,
                  double t, double *value, struct pl_error *error)
{
    const double age = distance / fabs(problem->speed);
    const bool ok = pl_inflow_value(inflow, t - age, value, error);
    *value *= problem->reaction != 0 ? exp(-problem->reaction * age) : 1;
    return ok;
}

double pl_foot(const struct pl_axis *axis, double x, double tolerance)
{
    const double cells = round((x - axis->origin) / axis->spacing);
    return fabs(cells * axis->spacing + axis->origin - x) <= tolerance
               ? pl_axis_position(axis,
                                  pl_wrap((ptrdiff_t)fmod(cells, (double)axis->size), axis->size))
               : x;
}

bool pl_initial_sample(const struct pl_problem *problem, const struct pl_grid *grid, double t,
                       double *values, struct pl_error *error)
{
    struct pl_expression *initial = pl_initial_create(problem->initial, grid->dimensions, error);
    bool ok = initial != NULL;
    for (size_t j = 0; ok && j < pl_grid_points(grid); j++) {
        double x[PL_MAX_DIMENSIONS] = {0};
        for (size_t a = 0, rest = j; a < grid->dimensions; rest /= grid->axes[a++].size) {
            const struct pl_axis *axis = &grid->axes[a];
            const double shift = pl_problem_speed(problem, a) * t;
            x[a] = pl_foot(axis, pl_axis_position(axis, rest % axis->size) - shift,
                           2e-15 * (1 + fabs(shift)));
        }
        ok = pl_initial_at(initial, grid, x, &values[j], error);
    }
    pl_expression_destroy(initial);
    return ok;
}
