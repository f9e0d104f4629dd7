#include "plugin/initial.h"

#include "grid/shape.h"

#include <math.h>
#include <stdio.h>

struct pl_expression *pl_formula_create(const char *key, const char *text, const char *variable,
                                        struct pl_error *error)
{
    struct pl_expression *expression = pl_expression_create(text, &variable, 1, error);
    if (expression == NULL) {
        error->key = key;
    }
    return expression;
}

const char *pl_initial_default(size_t dimensions)
{
    return dimensions > 1 ? "sin(pi*x)^4*sin(pi*y)^4" : "sin(pi*x)^4";
}

struct pl_expression *pl_initial_create(const char *text, size_t dimensions, struct pl_error *error)
{
    static const char *const names[PL_MAX_DIMENSIONS] = {"x", "y"};
    struct pl_expression *expression = pl_expression_create(
        text != NULL ? text : pl_initial_default(dimensions), names, dimensions, error);
    if (expression == NULL) {
        error->key = "initial";
    }
    return expression;
}

bool pl_initial_at(struct pl_expression *initial, const struct pl_grid *grid, const double *x,
                   double *value, struct pl_error *error)
{
    const size_t dimensions = grid->dimensions;
    double wrapped[PL_MAX_DIMENSIONS] = {0};
    for (size_t a = 0; a < dimensions; a++) {
        wrapped[a] = pl_axis_wrap(&grid->axes[a], x[a]);
    }
    *value = pl_expression_evaluate(initial, wrapped);
    PL_REQUIRE_KEY(isfinite(*value), error, "initial",
                   "'initial' is not finite at %s; it must be for all %s in [-1, 1)",
                   pl_position_text(dimensions, wrapped).text, dimensions > 1 ? "x and y" : "x");
    return true;
}

double pl_nearest_value(const struct pl_grid *grid, const double *values, const double *x)
{
    struct pl_offset nearest = {{0}};
    for (size_t a = 0; a < grid->dimensions && a < PL_MAX_DIMENSIONS; a++) {
        const struct pl_axis *axis = &grid->axes[a];
        const double cells = round((x[a] - axis->origin) / axis->spacing);
        if (!isfinite(cells)) {
            return NAN;
        }
        nearest.along[a] = (ptrdiff_t)fmod(cells, (double)axis->size);
    }
    return values[pl_grid_wrap(grid, nearest)];
}

struct pl_position_text pl_position_text(size_t dimensions, const double *x)
{
    struct pl_position_text result;
    if (dimensions > 1) {
        snprintf(result.text, sizeof result.text, "x = %g, y = %g", x[0], x[1]);
    } else {
        snprintf(result.text, sizeof result.text, "x = %g", x[0]);
    }
    return result;
}
