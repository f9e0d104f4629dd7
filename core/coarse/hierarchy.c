#include "coarse/coarse.h"

#include "analysis/spectra.h"
#include "base/clock.h"
#include "base/gmres.h"
#include "base/memory.h"
#include "coarse/periodic.h"
#include "coarse/strategy.h"
#include "stencil/circulant.h"

#include <math.h>
#include <stdlib.h>

static bool is_periodic(const struct pl_coarse_request *request)
{
    return pl_discretization_problem(request->fine)->time_periodic;
}

static bool add_levels(struct pl_hierarchy *hierarchy, const struct pl_coarse_request *request,
                       struct pl_error *error)
{
    struct pl_stepper **steppers = hierarchy->steppers;
    /* A periodic solve takes all the steps on one rank, so there the ranks do not share Psi out. */
    struct pl_coarse_request shared = *request;
    shared.ranks = is_periodic(request) ? NULL : request->ranks;
    for (size_t level = 0; level < request->grid->levels; level++) {
        const struct pl_coarsening_step step = {&shared, level, hierarchy};
        steppers[level] =
            level > 0
                ? request->options->strategy->coarsen(steppers[level - 1], &step, error)
                : pl_discretization_stepper(request->fine, pl_discretization_space(request->fine),
                                            0, 1, PL_ROLE_SOLUTION, error);
        hierarchy->system.steppers[level] = steppers[level];
        if (!pl_ranks_agree(request->ranks, steppers[level] != NULL, error)) {
            return false;
        }
    }
    return true;
}

static void collect_operators(struct pl_hierarchy *hierarchy)
{
    const struct pl_time_grid *grid = &hierarchy->system.grid;
    struct pl_operators *operators = &hierarchy->operators;
    for (size_t level = 0; level < grid->levels; level++) {
        const struct pl_operator *circulant = hierarchy->steppers[level]->traits.circulant;
        if (circulant == NULL) {
            return;
        }
        operators->levels[level] = *circulant;
        operators->m[level] = grid->m[level];
    }
    operators->nx = hierarchy->steppers[0]->space.points;
    operators->count = grid->levels;
}

static struct pl_stepper *solve_by_modes(const struct pl_hierarchy *hierarchy,
                                         const struct pl_coarse_request *request,
                                         struct pl_error *error)
{
    const struct pl_analysis analysis = pl_coarse_analysis(request, &hierarchy->operators);
    struct pl_spectra spectra;
    if (!pl_spectra_make(&analysis, &spectra, error)) {
        return NULL;
    }
    struct pl_stepper *solve =
        pl_spectral_stepper(spectra.periodic_solve, &hierarchy->steppers[0]->space, error);
    pl_spectra_free(&spectra);
    return solve;
}

static bool add_periodic_solve(struct pl_hierarchy *hierarchy,
                               const struct pl_coarse_request *request, struct pl_error *error)
{
    struct pl_system *system = &hierarchy->system;
    system->periodic_solve = hierarchy->periodic_solve =
        pl_has_periodic_modes(request->fine) && hierarchy->operators.count > 0
            ? solve_by_modes(hierarchy, request, error)
            : pl_periodic_solve_by_stepping(system, request->fine, &system->periodic_start, error);
    return hierarchy->periodic_solve != NULL;
}

double pl_coarse_bytes(const struct pl_coarse_request *request, size_t ranks)
{
    const struct pl_strategy *strategy = request->options->strategy;
    const bool has_bytes = request->grid->levels > 1 && strategy->bytes != NULL;
    const bool has_gmres = is_periodic(request) && !pl_has_periodic_modes(request->fine);
    const double state = sizeof(double) * (double)pl_discretization_space(request->fine)->points;
    return (has_bytes ? strategy->bytes(request, is_periodic(request) ? 1 : ranks) : 0) +
           (has_gmres ? PL_GMRES_MOST_PRODUCTS * state : 0);
}

struct pl_hierarchy *pl_hierarchy_create(const struct pl_coarse_request *request,
                                         struct pl_cache *cache, struct pl_error *error)
{
    const double start = pl_seconds();
    struct pl_hierarchy *hierarchy = pl_allocate(1, sizeof *hierarchy, error);
    if (!pl_ranks_agree(request->ranks, hierarchy != NULL, error) || hierarchy == NULL) {
        free(hierarchy);
        return NULL;
    }
    hierarchy->probing.estimate = NAN;
    hierarchy->system.grid = *request->grid;
    hierarchy->cache = cache;
    bool ok = add_levels(hierarchy, request, error);
    if (ok) {
        collect_operators(hierarchy);
        ok = !is_periodic(request) || add_periodic_solve(hierarchy, request, error);
    }
    if (!ok) {
        pl_hierarchy_destroy(hierarchy);
        return NULL;
    }
    hierarchy->seconds += pl_seconds() - start;
    return hierarchy;
}

void pl_hierarchy_destroy(struct pl_hierarchy *hierarchy)
{
    if (hierarchy == NULL) {
        return;
    }
    for (size_t level = PL_MAX_LEVELS; level > 0; level--) {
        pl_stepper_destroy(hierarchy->steppers[level - 1]);
    }
    pl_stepper_destroy(hierarchy->periodic_solve);
    for (size_t i = 0; i < PL_SHOWN_ROWS; i++) {
        pl_stencil_free(&hierarchy->probing.shown.ideal[i]);
        pl_stencil_free(&hierarchy->probing.shown.psi[i]);
    }
    free(hierarchy);
}

bool pl_follows_iterate(const struct pl_coarse_options *options, const struct pl_time_grid *grid)
{
    return grid->levels > 1 && options->strategy->count_probes != NULL;
}

void pl_hierarchy_count_probes(struct pl_hierarchy *hierarchy,
                               const struct pl_coarse_request *request)
{
    if (pl_follows_iterate(request->options, request->grid)) {
        request->options->strategy->count_probes(hierarchy->steppers[1], request->ranks,
                                                 &hierarchy->probing);
    }
}
