#include "coarse/spectral/target.h"

#include "analysis/sample.h"
#include "base/memory.h"
#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdlib.h>

/* The offset from which one step of Phi fetches a value: -cfl for advection to the right. It is
 * Phi's centre of mass, which also serves a plugin that has a speed of its own. Where a strong
 * reaction leaves Phi little mass, the equation's characteristic is the better guide. */
static double drift(const struct pl_operator *phi, const struct pl_problem *problem)
{
    const double explicit_mass = pl_stencil_moment(&phi->explicit_part, 0);
    const double implicit_mass = pl_stencil_moment(&phi->implicit_part, 0);
    const double centre = pl_stencil_moment(&phi->explicit_part, 1) / explicit_mass -
                          pl_stencil_moment(&phi->implicit_part, 1) / implicit_mass;
    const bool has_mass = explicit_mass / implicit_mass > 0.25 && isfinite(centre);
    return has_mass ? centre : -copysign(problem->cfl, problem->speed);
}

bool pl_target_make(const struct pl_coarse_request *request, size_t level,
                    const struct pl_operator *phi, const struct pl_operator *above,
                    struct pl_target *result, struct pl_error *error)
{
    static const double farthest = 0x1p30; /* beyond any grid; keeps offsets within an int */
    const struct pl_analysis analysis = pl_coarse_analysis(request, &(struct pl_operators){0});
    const double departure = (double)request->timeline->stride[level] *
                             drift(phi, pl_discretization_problem(request->fine));
    const double near = copysign(farthest - fmod(farthest, (double)analysis.nx), departure);
    *result = (struct pl_target){
        .request = request,
        .level = level,
        .nx = analysis.nx,
        .phi = phi,
        .above = above,
        .cycle = pl_two_level_make(&analysis, level - 1),
        .departure =
            fabs(departure) < farthest ? departure : near + fmod(departure, (double)analysis.nx),
    };
    const size_t modes = pl_mode_count(result->nx);
    result->lambda = pl_operator_spectrum(above, result->nx, error);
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

ptrdiff_t pl_window_first(const struct pl_target *target, size_t width)
{
    const double tie = copysign(1e-6, target->departure); /* falls upwind, whatever the rounding */
    return (ptrdiff_t)floor(target->departure + tie - (double)width / 2 + 1);
}

bool pl_target_entries(const struct pl_target *target, struct pl_stencil *result,
                       struct pl_error *error)
{
    return pl_stencil_from_spectrum(target->ideal, target->nx, pl_window_first(target, target->nx),
                                    result, error);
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
    double complex *mu = pl_operator_spectrum(psi, target->nx, error);
    if (mu == NULL) {
        return false;
    }
    *result = (struct pl_quality){0};
    for (size_t k = 0; k < pl_mode_count(target->nx); k++) {
        const double bound = pl_bound(&target->cycle, target->ideal[k], mu[k]);
        result->bound = fmax(result->bound, pl_stable_bound(target, target->ideal[k], mu[k]));
        result->sum_of_squares += pl_mode_multiplicity(k, target->nx) * bound * bound;
    }
    free(mu);
    return true;
}
