#include "check/convergence.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "base/random.h"
#include "scheme/discretization.h"

#include <math.h>
#include <stdlib.h>

enum { GRIDS = 4 };

struct solution {
    size_t points;
    struct pl_grid grid;
    double *values; /* followed by the exact ones */
    bool is_known;
};

enum noise { NO_NOISE, NOISE_AT_CENTRE, NOISE_EVERYWHERE };

static void add_noise(enum noise noise, size_t points, double *values)
{
    const double size = 0.01 * fmax(1, pl_largest(values, points));
    for (size_t j = 0; j < points; j++) {
        if (noise == NOISE_EVERYWHERE || (noise == NOISE_AT_CENTRE && j == points / 2)) {
            values[j] += size * (0.5 + pl_random_uniform(pl_random_key(0, 0), (uint32_t)j));
        }
    }
}

static bool solve(const struct pl_scheme *scheme, const struct pl_problem *problem,
                  enum noise noise, struct solution *solution, struct pl_error *error)
{
    struct pl_discretization *d = pl_discretization_create(scheme, problem, error);
    if (d == NULL) {
        return false;
    }
    const struct pl_space *space = pl_discretization_space(d);
    solution->points = space->size;
    solution->values = pl_allocate(2 * space->size, sizeof(double), error);
    struct pl_stepper *phi = pl_discretization_stepper(d, space, 0, 1, PL_ROLE_SOLUTION, error);
    bool ok = solution->values != NULL && phi != NULL &&
              pl_discretization_initial(d, solution->values, error);
    if (ok) {
        solution->grid = phi->space.grid;
        add_noise(noise, space->size, solution->values);
        ok = pl_stepper_run(phi, problem->nt, solution->values, error) &&
             (noise != NO_NOISE ||
              pl_discretization_exact(d, pl_problem_time(problem, 1, problem->nt), 1,
                                      solution->values + space->size, &solution->is_known, error));
    }
    pl_stepper_destroy(phi);
    pl_discretization_destroy(d);
    return ok;
}

/* Whether `finer` has as many values as `solution`, or twice as many along each axis. A state off
 * the grid counts as one axis. */
static bool is_nested(const struct solution *solution, const struct solution *finer)
{
    return finer->points == solution->points ||
           finer->points == solution->points << pl_most(solution->grid.dimensions, 1);
}

/* The place of the solution's value j in a state with twice as many points along each axis. */
static size_t refined(const struct solution *solution, size_t j)
{
    const struct pl_grid *grid = &solution->grid;
    if (grid->dimensions == 0) {
        return 2 * j;
    }
    const size_t row = grid->axes[0].size * grid->components;
    return j / row * 4 * row + 2 * (j % row) - j % grid->components;
}

/* The mean difference from the `count` values of a nested solution, relative to a solution
 * above 1. */
static double difference(const struct solution *solution, const double *better, size_t count)
{
    double sum = 0;
    for (size_t j = 0; j < solution->points; j++) {
        sum +=
            fabs(solution->values[j] - better[count > solution->points ? refined(solution, j) : j]);
    }
    const double size = fmax(1, pl_largest(better, count));
    return isfinite(sum) ? sum / (double)solution->points / size : INFINITY;
}

static struct pl_convergence compare(const struct solution *solutions)
{
    const size_t stride = solutions[1].points / solutions[0].points;
    struct pl_convergence seen = {.order = NAN,
                                  .is_known = true,
                                  .points = solutions[GRIDS - 1].points,
                                  .is_on_grid = solutions[0].grid.dimensions > 0,
                                  .has_fixed_size = solutions[1].points == solutions[0].points};
    bool are_nested = is_nested(&solutions[0], &solutions[1]);
    for (size_t i = 0; i < GRIDS; i++) {
        seen.is_known = seen.is_known && solutions[i].is_known;
        are_nested =
            are_nested && (i == 0 || solutions[i].points == stride * solutions[i - 1].points);
    }
    if (!seen.is_known && !are_nested) {
        return seen;
    }
    seen.order = INFINITY;
    for (size_t i = 0; i < (seen.is_known ? GRIDS : GRIDS - 1); i++) {
        const struct solution *s = &solutions[i];
        const double error = seen.is_known ? difference(s, s->values + s->points, s->points)
                                           : difference(s, s[1].values, s[1].points);
        if (i > 0 && error > PL_ROUNDING_ERROR) {
            seen.order = isfinite(error) ? log2(seen.error / error) : -INFINITY;
        }
        seen.error = error;
    }
    seen.change = are_nested
                      ? difference(&solutions[GRIDS - 2], solutions[GRIDS - 1].values, seen.points)
                      : NAN;
    return seen;
}

bool pl_convergence_observe(const struct pl_scheme *scheme, const struct pl_refinement *refinement,
                            struct pl_convergence *seen, struct pl_error *error)
{
    struct solution solutions[GRIDS] = {{0}};
    struct pl_problem problem = refinement->coarsest;
    bool ok = true;
    for (size_t i = 0; ok && i < GRIDS; i++) {
        ok = solve(scheme, &problem, refinement->is_disturbed ? NOISE_EVERYWHERE : NO_NOISE,
                   &solutions[i], error);
        problem.nt *= 2;
        problem.dt /= 2;
        const size_t factor = refinement->keeps_nx ? 1 : 2;
        const struct pl_axis *axes = problem.grid.axes;
        problem.grid = pl_grid_make(problem.grid.dimensions,
                                    (size_t[]){factor * axes[0].size, factor * axes[1].size}, 1);
        problem.cfl /= refinement->keeps_nx ? 2 : 1;
    }
    if (ok) {
        *seen = compare(solutions);
        seen->time = pl_problem_time(&problem, 1, problem.nt);
    }
    for (size_t i = 0; i < GRIDS; i++) {
        free(solutions[i].values);
    }
    return ok;
}

bool pl_points_are_uncoupled(const struct pl_scheme *scheme, struct pl_problem problem)
{
    struct solution plain = {0};
    struct solution disturbed = {0};
    struct pl_error ignored;
    problem.nt = 1;
    bool uncoupled = solve(scheme, &problem, NO_NOISE, &plain, &ignored) &&
                     plain.grid.dimensions > 0 &&
                     solve(scheme, &problem, NOISE_AT_CENTRE, &disturbed, &ignored);
    for (size_t j = 0; uncoupled && j < plain.points; j++) {
        const bool is_centre =
            j / plain.grid.components == plain.points / 2 / plain.grid.components;
        uncoupled = is_centre || plain.values[j] == disturbed.values[j];
    }
    free(plain.values);
    free(disturbed.values);
    return uncoupled;
}
