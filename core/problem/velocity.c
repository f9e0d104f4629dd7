#include "problem/velocity.h"

#include "base/minmax.h"

const char *const *pl_variable_names(const struct pl_grid *grid)
{
    static const char *const names[PL_MAX_DIMENSIONS + 1][PL_MAX_DIMENSIONS + 1] = {
        {"t"}, {"x", "t"}, {"x", "y", "t"}};
    return names[grid->dimensions];
}

bool pl_velocity_open(const struct pl_grid *grid, const char *const *formulas, bool is_periodic,
                      struct pl_velocity *velocity, struct pl_error *error)
{
    *velocity = (struct pl_velocity){.grid = *grid, .is_periodic = is_periodic};
    for (size_t a = 0; a < grid->dimensions; a++) {
        velocity->components[a] =
            pl_evaluator_create(formulas[a], pl_variable_names(grid), grid->dimensions + 1, error);
        if (velocity->components[a] == NULL) {
            return false;
        }
        velocity->scratch =
            pl_most(velocity->scratch, pl_evaluator_scratch(velocity->components[a]));
    }
    return true;
}

void pl_velocity_close(struct pl_velocity *velocity)
{
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        pl_evaluator_destroy(velocity->components[a]);
    }
}

/* Adding 1.5 * 2^52 rounds to a whole number. Unlike floor(), that vectorises on any processor. */
static void wrap(const struct pl_axis *axis, double *x, size_t count)
{
    const double origin = axis->origin, length = axis->length, inverse = 1 / length;
#pragma omp simd
    for (size_t j = 0; j < count; j++) {
        const double periods = (x[j] - origin) * inverse;
        const double shifted = periods + 0x1.8p52;
        const double nearest = shifted - 0x1.8p52;
        const double excess = nearest > periods ? length : 0;
        x[j] -= nearest * length - excess;
    }
}

bool pl_velocity_values(const struct pl_velocity *velocity, double *const *variables, size_t count,
                        double *const *values, double *scratch)
{
    const struct pl_grid *grid = &velocity->grid;
    for (size_t a = 0; velocity->is_periodic && a < grid->dimensions; a++) {
        wrap(&grid->axes[a], variables[a], count);
    }
    bool finite = true;
    for (size_t a = 0; a < grid->dimensions; a++) {
        finite &= pl_evaluator_values(velocity->components[a], (const double *const *)variables,
                                      count, values[a], scratch);
    }
    return finite;
}
