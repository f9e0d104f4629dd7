#include "coarse/coarse.h"

#include "analysis/spectra.h"
#include "base/memory.h"
#include "coarse/coarse_scheme.h"
#include "coarse/strategy.h"
#include "stencil/circulant.h"
#include "stencil/spectrum.h"

#include <math.h>
#include <stdlib.h>

struct pl_hierarchy {
    struct pl_system system;
    struct pl_coarse_scheme coarse;
    struct pl_stepper *steppers[PL_MAX_LEVELS], *closure; /* the system's, to destroy */
};

/* How often the symbol circles the origin. */
static ptrdiff_t winding_of(const struct pl_stencil *stencil)
{
    const struct pl_stencil from_zero = {0, stencil->count, stencil->weights};
    const size_t samples = stencil->count > 1 ? 4096 + 8 * stencil->count : 0;
    double complex previous = pl_stencil_symbol(&from_zero, 0);
    double angle = 0;
    for (size_t k = 1; k <= samples; k++) {
        const double complex symbol = pl_stencil_symbol(&from_zero, pl_mode_theta(k, samples));
        angle += carg(symbol * conj(previous));
        previous = symbol;
    }
    return stencil->first + lround(angle / (2 * M_PI));
}

/* A Toeplitz Psi_I whose symbol circles the origin has an inverse that grows exponentially with
 * nx. Shifting both parts alike undoes the circling, and leaves the periodic Psi as it is. */
static struct pl_stepper *cut_off(const struct pl_discretization *fine, struct pl_operator psi,
                                  struct pl_error *error)
{
    const ptrdiff_t winding = winding_of(&psi.implicit_part);
    psi.explicit_part.first -= winding;
    psi.implicit_part.first -= winding;
    return pl_discretization_fitted_stepper(fine, &psi, error);
}

static struct pl_stepper *level_stepper(const struct pl_hierarchy *hierarchy,
                                        const struct pl_coarse_request *request,
                                        const struct pl_operators *operators, size_t level,
                                        struct pl_error *error)
{
    const struct pl_strategy *strategy = request->options->strategy;
    const struct pl_space *space = pl_discretization_space(request->fine);
    if (level == 0) {
        return pl_discretization_stepper(request->fine, space, 0, 1, PL_ROLE_SOLUTION, error);
    }
    const bool nonlinear = hierarchy->system.nonlinear;
    const bool inflow = pl_discretization_problem(request->fine)->boundary == PL_BOUNDARY_INFLOW;
    if (strategy->stepper == NULL || !(strategy->is_scheme || nonlinear || inflow)) {
        const struct pl_operator *psi = &operators->levels[level];
        return inflow ? cut_off(request->fine, *psi, error)
                      : pl_discretization_fitted_stepper(request->fine, psi, error);
    }
    const struct pl_stepper_request own = {hierarchy->coarse.discretization, space, level,
                                           request->grid->stride[level],
                                           nonlinear ? PL_ROLE_SOLUTION : PL_ROLE_ERROR};
    return strategy->stepper(&own, error);
}

static bool add_closure(struct pl_hierarchy *hierarchy, const struct pl_analysis *analysis,
                        struct pl_error *error)
{
    struct pl_spectra spectra;
    if (!pl_spectra_make(analysis, &spectra, error)) {
        return false;
    }
    hierarchy->closure =
        pl_spectral_stepper(spectra.closure, &hierarchy->steppers[0]->space, error);
    hierarchy->system.closure = hierarchy->closure;
    pl_spectra_free(&spectra);
    return hierarchy->closure != NULL;
}

struct pl_hierarchy *pl_hierarchy_create(const struct pl_coarse_request *request,
                                         const struct pl_operators *operators,
                                         struct pl_error *error)
{
    struct pl_hierarchy *hierarchy = pl_allocate(1, sizeof *hierarchy, error);
    if (hierarchy == NULL) {
        return NULL;
    }
    hierarchy->system.grid = *request->grid;
    hierarchy->system.nonlinear = operators->count == 0;
    bool ok = pl_coarse_scheme_open(request, &hierarchy->coarse, error);
    for (size_t level = 0; ok && level < request->grid->levels; level++) {
        hierarchy->steppers[level] = level_stepper(hierarchy, request, operators, level, error);
        hierarchy->system.steppers[level] = hierarchy->steppers[level];
        ok = hierarchy->steppers[level] != NULL;
    }
    const struct pl_analysis analysis = pl_coarse_analysis(request, operators);
    if (!ok || (analysis.time_periodic && !add_closure(hierarchy, &analysis, error))) {
        pl_hierarchy_destroy(hierarchy);
        return NULL;
    }
    return hierarchy;
}

void pl_hierarchy_destroy(struct pl_hierarchy *hierarchy)
{
    if (hierarchy == NULL) {
        return;
    }
    for (size_t level = 0; level < PL_MAX_LEVELS; level++) {
        pl_stepper_destroy(hierarchy->steppers[level]);
    }
    pl_stepper_destroy(hierarchy->closure);
    pl_coarse_scheme_close(&hierarchy->coarse);
    free(hierarchy);
}

struct pl_system pl_hierarchy_system(const struct pl_hierarchy *hierarchy)
{
    return hierarchy->system;
}
