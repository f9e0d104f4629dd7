#include "coarse/coarse.h"

#include "analysis/spectra.h"
#include "base/memory.h"
#include "coarse/coarse_scheme.h"
#include "coarse/strategy.h"
#include "stencil/circulant.h"

#include <stdlib.h>

struct pl_hierarchy {
    struct pl_system system;
    struct pl_coarse_scheme coarse;
    struct pl_stepper *steppers[PL_MAX_LEVELS], *closure; /* the system's, to destroy */
};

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
        return pl_discretization_fitted_stepper(request->fine, &operators->levels[level], error);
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
