#include "coarse/spectral/target.h"

#include "analysis/sample.h"
#include "base/memory.h"
#include "base/minmax.h"
#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

static double centre_of_mass(const struct pl_stencil *stencil, size_t axis)
{
    double moment = 0;
    for (size_t i = 0; i < pl_shape_size(&stencil->shape); i++) {
        moment += stencil->weights[i] * (double)pl_shape_offset(&stencil->shape, i).along[axis];
    }
    return moment / pl_stencil_moment(stencil, 0);
}

/* The offset from which one step of Phi fetches a value: -cfl for advection to the right. It is
 * Phi's centre of mass, which also serves a plugin that has a speed of its own. Where a strong
 * reaction leaves Phi little mass, the equation's characteristic is the better guide. */
static double drift(const struct pl_operator *phi, const struct pl_problem *problem, size_t axis)
{
    const double explicit_mass = pl_stencil_moment(&phi->explicit_part, 0);
    const double implicit_mass = pl_stencil_moment(&phi->implicit_part, 0);
    const double centre =
        centre_of_mass(&phi->explicit_part, axis) - centre_of_mass(&phi->implicit_part, axis);
    const bool has_mass = explicit_mass / implicit_mass > 0.25 && isfinite(centre);
    const double characteristic = -pl_problem_cells(problem, axis);
    return has_mass ? centre : characteristic;
}

bool pl_target_make(const struct pl_coarse_request *request, size_t level,
                    const struct pl_operator *phi, const struct pl_operator *above,
                    struct pl_target *result, struct pl_error *error)
{
    static const double farthest = 0x1p30; /* beyond any grid; keeps offsets within an int */
    const struct pl_analysis analysis = pl_coarse_analysis(request, &(struct pl_operators){0});
    *result = (struct pl_target){
        .request = request,
        .level = level,
        .grid = analysis.grid,
        .phi = phi,
        .above = above,
        .cycle = pl_two_level_make(&analysis, level - 1),
    };
    for (size_t a = 0; a < result->grid->dimensions; a++) {
        const double size = (double)result->grid->axes[a].size;
        const double departure = (double)request->timeline->stride[level] *
                                 drift(phi, pl_discretization_problem(request->fine), a);
        const double whole_laps = copysign(farthest - fmod(farthest, size), departure);
        result->departure[a] =
            fabs(departure) < farthest ? departure : whole_laps + fmod(departure, size);
    }
    const size_t modes = pl_mode_count(result->grid);
    result->lambda = pl_operator_spectrum(above, result->grid, error);
    result->ideal = result->lambda ? pl_allocate(modes, sizeof *result->ideal, error) : NULL;
    if (result->ideal == NULL) {
        pl_target_free(result);
        return false;
    }
    for (size_t k = 0; k < modes; k++) {
        result->ideal[k] = pl_complex_power(result->lambda[k], result->cycle.m);
    }
    return true;
}

void pl_target_free(struct pl_target *target)
{
    free(target->lambda);
    free(target->ideal);
    *target = (struct pl_target){0};
}

struct pl_shape pl_target_window(const struct pl_target *target, size_t width)
{
    struct pl_shape window = PL_LINE_SHAPE(0, 1);
    for (size_t a = 0; a < target->grid->dimensions; a++) {
        const double departure = target->departure[a];
        const double tie = copysign(1e-6, departure); /* falls upwind, whatever the rounding */
        window.count[a] = pl_least(width, target->grid->axes[a].size);
        window.first[a] = (ptrdiff_t)floor(departure + tie - (double)window.count[a] / 2 + 1);
    }
    return window;
}

bool pl_target_entries(const struct pl_target *target, struct pl_stencil *result,
                       struct pl_error *error)
{
    const struct pl_shape window = pl_target_window(target, SIZE_MAX);
    return pl_stencil_from_spectrum(target->ideal, target->grid, pl_shape_offset(&window, 0),
                                    result, error);
}

struct pl_offset *pl_target_largest(const struct pl_target *target, size_t count,
                                    struct pl_error *error)
{
    struct pl_stencil keys;
    if (!pl_target_entries(target, &keys, error)) {
        return NULL;
    }
    const size_t points = pl_shape_size(&keys.shape);
    const double rounding = 1e-15 * pl_weights_size(&keys);
    for (size_t i = 0; i < points; i++) {
        const double size = fabs(keys.weights[i]);
        const struct pl_offset offset = pl_shape_offset(&keys.shape, i);
        double squared_distance = 0;
        for (size_t a = 0; a < target->grid->dimensions; a++) {
            const double distance = (double)offset.along[a] - target->departure[a];
            squared_distance += distance * distance;
        }
        keys.weights[i] = size > rounding ? -size : squared_distance;
    }
    size_t *order = pl_rising_order(keys.weights, points, error);
    struct pl_offset *offsets = order != NULL ? pl_allocate(count, sizeof *offsets, error) : NULL;
    for (size_t i = 0; offsets != NULL && i < count; i++) {
        offsets[i] = pl_shape_offset(&keys.shape, order[i]);
    }
    free(order);
    pl_stencil_free(&keys);
    return offsets;
}

double pl_stable_bound(const struct pl_target *target, double complex ideal, double complex mu)
{
    const double harmless = 100; /* costs two digits of rounding */
    const double bound = pl_bound(&target->cycle, ideal, mu);
    const double growth = pl_excess_growth(&target->cycle, cabs(ideal), cabs(mu));
    return growth > harmless ? fmax(bound, growth) : bound;
}

bool pl_target_judge(const struct pl_target *target, const struct pl_operator *psi,
                     struct pl_quality *result, struct pl_error *error)
{
    double complex *mu = pl_operator_spectrum(psi, target->grid, error);
    if (mu == NULL) {
        return false;
    }
    *result = (struct pl_quality){0};
    for (size_t k = 0; k < pl_mode_count(target->grid); k++) {
        const double bound = pl_bound(&target->cycle, target->ideal[k], mu[k]);
        result->bound = fmax(result->bound, pl_stable_bound(target, target->ideal[k], mu[k]));
        result->sum_of_squares += pl_mode_multiplicity(target->grid, k) * bound * bound;
    }
    free(mu);
    return true;
}
