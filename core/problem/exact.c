#include "base/memory.h"
#include "operator/circulant/spectrum.h"
#include "problem/characteristics.h"
#include "problem/data.h"
#include "problem/speed.h"

#include <math.h>
#include <stdlib.h>

/* An axis of n points is sampled at `least` n points, and about `extra` more. */
struct refinement {
    size_t least, extra;
};

/* By the number of dimensions. */
static const struct refinement for_smooth_data[] = {[1] = {2, 1 << 10}, [2] = {2, 1 << 6}};
static const struct refinement for_rough_data[] = {[1] = {4, 1 << 18}, [2] = {3, 1 << 10}};

static struct pl_grid refined(const struct pl_grid *grid, const struct refinement *refinements)
{
    const struct refinement refinement = refinements[grid->dimensions];
    size_t sizes[PL_MAX_DIMENSIONS] = {0};
    for (size_t a = 0; a < grid->dimensions; a++) {
        sizes[a] = (refinement.least + refinement.extra / grid->axes[a].size) * grid->axes[a].size;
    }
    return pl_grid_make(grid->dimensions, sizes, 1);
}

/* The spectrum of the initial value, moved for the time t, on the grid. Moving it before sampling
 * keeps the result exact for rough data as the diffusion goes to 0. */
static double complex *shifted_spectrum(const struct pl_problem *problem, double t,
                                        const struct pl_grid *grid, struct pl_error *error)
{
    const struct pl_shape shape = pl_grid_shape(grid, (struct pl_offset){{0}});
    struct pl_stencil samples;
    const bool ok = pl_stencil_shaped(&shape, NULL, &samples, error) &&
                    pl_initial_sample(problem, grid, t, samples.weights, error);
    double complex *spectrum = ok ? pl_stencil_spectrum(&samples, grid, error) : NULL;
    pl_stencil_free(&samples);
    return spectrum;
}

/* The number of waves that mode k has along an axis. */
static size_t waves(const struct pl_grid *grid, size_t k, size_t axis)
{
    return (size_t)labs(pl_mode_wave_number(grid, k, axis));
}

/* Whether the upper half of the modes along each axis is rounding. */
static bool is_resolved(const double complex *spectrum, const struct pl_grid *grid)
{
    double largest[2] = {0, 0};
    for (size_t k = 0; k < pl_mode_count(grid); k++) {
        bool is_upper = false;
        for (size_t a = 0; a < grid->dimensions; a++) {
            is_upper |= 2 * waves(grid, k, a) > grid->axes[a].size / 2;
        }
        largest[is_upper] = fmax(largest[is_upper], cabs(spectrum[k]));
    }
    return largest[1] <= 1e-13 * largest[0];
}

/* The mode e^(i w x) decays by exp(-diffusion w^2 t). This is done on a finer grid, so
 * that the modes which the problem's grid would alias decay at their own rate. */
static bool diffuse(const struct pl_problem *problem, double t, double *values,
                    struct pl_error *error)
{
    const struct pl_grid *grid = &problem->grid;
    struct pl_grid finer = refined(grid, for_smooth_data);
    double complex *spectrum = shifted_spectrum(problem, t, &finer, error);
    if (spectrum != NULL && !is_resolved(spectrum, &finer)) {
        free(spectrum);
        finer = refined(grid, for_rough_data);
        spectrum = shifted_spectrum(problem, t, &finer, error);
    }
    if (spectrum == NULL) {
        return false;
    }
    for (size_t k = 0; k < pl_mode_count(&finer); k++) {
        double rate = 0;
        for (size_t a = 0; a < finer.dimensions; a++) {
            const double wavenumber = 2 * M_PI / finer.axes[a].length * (double)waves(&finer, k, a);
            rate += problem->diffusion * wavenumber * wavenumber;
        }
        spectrum[k] *= exp(-rate * t);
    }
    struct pl_stencil samples = {0};
    const bool ok =
        pl_stencil_from_spectrum(spectrum, &finer, (struct pl_offset){{0}}, &samples, error);
    const struct pl_shape points = pl_grid_shape(grid, (struct pl_offset){{0}});
    for (size_t j = 0; ok && j < pl_grid_points(grid); j++) {
        struct pl_offset place = pl_shape_offset(&points, j);
        for (size_t a = 0; a < grid->dimensions; a++) {
            place.along[a] *= (ptrdiff_t)(finer.axes[a].size / grid->axes[a].size);
        }
        values[j] = pl_stencil_weight(&samples, place);
    }
    pl_stencil_free(&samples);
    free(spectrum);
    return ok;
}

/* The value `distance` downstream at time t, if the inflow has reached there. A characteristic that
 * passes through a ghost value takes just that value, as the inflow may jump at its time. */
static bool carry_inflow(const struct pl_problem *problem, struct pl_expression *inflow,
                         double distance, double t, double *value, struct pl_error *error)
{
    const double speed = fabs(problem->speed);
    const double entry = t - distance / speed;
    const double start = problem->start_time;
    const double tolerance = 2e-15 * fmax(fabs(t), fabs(start));
    if (entry - start < -tolerance) {
        return true;
    }
    const double dx = problem->grid.axes[0].spacing;
    const double before =
        pl_problem_time(problem, 1, (size_t)((entry - start + tolerance) / problem->dt));
    const double upstream = round((entry - before) * speed / dx) * dx;
    if (fabs(before + upstream / speed - entry) > 2 * tolerance) {
        return pl_inflow_at(inflow, problem, distance, t, value, error);
    }
    const bool ok = pl_inflow_at(inflow, problem, -upstream, before, value, error);
    *value *= exp(-problem->reaction * (t - before));
    return ok;
}

/* Overwrites the points that the inflow has reached. */
static bool flow_in(const struct pl_problem *problem, double t, double *values,
                    struct pl_error *error)
{
    struct pl_expression *inflow = pl_inflow_create(problem, error);
    bool ok = inflow != NULL;
    for (size_t j = 0; ok && t > problem->start_time && j < problem->grid.axes[0].size; j++) {
        const double distance = (double)(problem->speed > 0 ? j : problem->grid.axes[0].size - j) *
                                problem->grid.axes[0].spacing;
        ok = carry_inflow(problem, inflow, distance, t, &values[j], error);
    }
    pl_expression_destroy(inflow);
    return ok;
}

/* Carries the initial and the inflow values along the characteristics. */
static bool carry(const struct pl_problem *problem, const struct pl_departure *departures,
                  double *values, struct pl_error *error)
{
    const struct pl_grid *grid = &problem->grid;
    struct pl_expression *initial = pl_initial_create(problem->initial, grid->dimensions, error);
    struct pl_expression *inflow = pl_inflow_create(problem, error);
    bool ok = initial != NULL && inflow != NULL;
    for (size_t j = 0; ok && j < pl_grid_points(&problem->grid); j++) {
        const struct pl_departure *from = &departures[j];
        double x[PL_MAX_DIMENSIONS] = {0};
        for (size_t a = 0; a < grid->dimensions; a++) {
            x[a] = pl_foot(&grid->axes[a], from->x[a], 1e-12);
        }
        ok = from->is_inflow ? pl_inflow_value(inflow, from->t, &values[j], error)
                             : pl_initial_at(initial, grid, x, &values[j], error);
        values[j] = values[j] * from->weight + from->gain;
    }
    pl_expression_destroy(initial);
    pl_expression_destroy(inflow);
    return ok;
}

static bool follow_characteristics(const struct pl_problem *problem, double t, size_t threads,
                                   double *values, bool *known, struct pl_error *error)
{
    struct pl_velocity_text velocity;
    pl_velocity_text(problem, &velocity);
    struct pl_departure *departures =
        pl_allocate_unset(pl_grid_points(&problem->grid), sizeof *departures, error);
    const bool ok =
        departures != NULL &&
        pl_find_departures(problem, velocity.formulas, t, threads, departures, known, error) &&
        (!*known || carry(problem, departures, values, error));
    free(departures);
    return ok;
}

bool pl_exact_solution(const struct pl_problem *problem, double t, size_t threads, double *values,
                       bool *known, struct pl_error *error)
{
    const bool varies = pl_problem_varies(problem);
    *known = !varies || problem->diffusion == 0;
    if (varies) {
        return !*known || follow_characteristics(problem, t, threads, values, known, error);
    }
    const double elapsed = t - problem->start_time;
    const bool ok = problem->diffusion != 0 && elapsed > 0
                        ? diffuse(problem, elapsed, values, error)
                        : pl_initial_sample(problem, &problem->grid, elapsed, values, error);
    const double decay = exp(-problem->reaction * elapsed);
    for (size_t j = 0; ok && j < pl_grid_points(&problem->grid); j++) {
        values[j] *= decay;
    }
    return ok && (problem->boundary != PL_BOUNDARY_INFLOW || flow_in(problem, t, values, error));
}
