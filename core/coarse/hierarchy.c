#include "coarse/coarse.h"

#include "base/clock.h"
#include "base/memory.h"
#include "coarse/probed/ends.h"
#include "coarse/strategy.h"
#include "coarse/time_periodic.h"
#include "stepper/gmres.h"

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
    /* A periodic solve takes all the steps on one rank, so each rank then needs all of Psi. */
    struct pl_coarse_request shared = *request;
    shared.ranks = is_periodic(request) ? NULL : request->ranks;
    for (size_t level = 0; level < request->timeline->levels; level++) {
        const struct pl_coarsening_step step = {&shared, level, hierarchy};
        steppers[level] =
            level > 0
                ? request->options->strategy->coarsen(steppers[level - 1], &step, error)
                : pl_discretization_stepper(request->fine, pl_discretization_space(request->fine),
                                            0, 1, PL_ROLE_SOLUTION, error);
        hierarchy->system.steppers[level] = steppers[level];
        const bool ok =
            steppers[level] != NULL &&
            (level == 0 || pl_mend_ends(steppers[level], steppers[level - 1], &step, error));
        if (!pl_ranks_agree(request->ranks, ok, error)) {
            return false;
        }
    }
    return true;
}

static void collect_operators(struct pl_hierarchy *hierarchy)
{
    const struct pl_timeline *timeline = &hierarchy->system.timeline;
    struct pl_operators *operators = &hierarchy->operators;
    for (size_t level = 0; level < timeline->levels; level++) {
        const struct pl_operator *circulant = hierarchy->steppers[level]->traits.circulant;
        if (circulant == NULL) {
            return;
        }
        operators->levels[level] = *circulant;
        operators->m[level] = timeline->m[level];
    }
    operators->grid = hierarchy->steppers[0]->space.grid;
    operators->count = timeline->levels;
}

double pl_coarse_bytes(const struct pl_coarse_request *request, size_t ranks)
{
    const struct pl_strategy *strategy = request->options->strategy;
    const bool has_bytes = request->timeline->levels > 1 && strategy->bytes != NULL;
    const bool has_gmres = is_periodic(request) && !pl_has_periodic_modes(request->fine);
    const double state = sizeof(double) * (double)pl_discretization_space(request->fine)->size;
    return (has_bytes ? strategy->bytes(request, is_periodic(request) ? 1 : ranks) : 0) +
           pl_ends_bytes(request) + (has_gmres ? PL_GMRES_MOST_PRODUCTS * state : 0);
}

static struct pl_hierarchy *create(const struct pl_coarse_request *request, struct pl_cache *cache,
                                   double *periods, struct pl_error *error)
{
    const double start = pl_seconds();
    struct pl_hierarchy *hierarchy = pl_allocate(1, sizeof *hierarchy, error);
    if (!pl_ranks_agree(request->ranks, hierarchy != NULL, error) || hierarchy == NULL) {
        free(hierarchy);
        return NULL;
    }
    hierarchy->probing.estimate = NAN;
    hierarchy->system.timeline = *request->timeline;
    hierarchy->cache = cache;
    bool ok = add_levels(hierarchy, request, error);
    if (ok) {
        collect_operators(hierarchy);
        ok = !is_periodic(request) || pl_add_periodic_solve(hierarchy, request, periods, error);
    }
    if (!ok) {
        pl_hierarchy_destroy(hierarchy);
        return NULL;
    }
    hierarchy->seconds += pl_seconds() - start;
    return hierarchy;
}

/* With weak damping, an error goes around the period many times, and Psi's misfit adds up over all
 * of them. The periodic solve shows how many. A poor Psi shows too few, since its misfit acts as
 * damping, so Psi is made again until it was made for about as many periods as it shows. */
struct pl_hierarchy *pl_hierarchy_create(const struct pl_coarse_request *request,
                                         struct pl_cache *cache, struct pl_error *error)
{
    const double most_periods = 1e12;
    struct pl_coarse_request lasting = *request;
    lasting.periods = 1;
    double periods = 1;
    struct pl_hierarchy *hierarchy = create(&lasting, cache, &periods, error);
    while (hierarchy != NULL && periods > 2 * (double)lasting.periods &&
           (double)lasting.periods < most_periods) {
        const double seconds = hierarchy->seconds;
        const double fine_steps = hierarchy->probing.fine_steps;
        pl_hierarchy_destroy(hierarchy);
        lasting.periods = (size_t)fmin(2 * periods, most_periods);
        hierarchy = create(&lasting, cache, &periods, error);
        if (hierarchy != NULL) {
            hierarchy->seconds += seconds;
            hierarchy->probing.fine_steps += fine_steps;
        }
    }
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

bool pl_follows_iterate(const struct pl_coarse_options *options, const struct pl_timeline *timeline)
{
    return timeline->levels > 1 && options->strategy->follows_iterate;
}

void pl_hierarchy_count_probes(struct pl_hierarchy *hierarchy,
                               const struct pl_coarse_request *request)
{
    if (request->timeline->levels > 1 && request->options->strategy->count_probes != NULL) {
        request->options->strategy->count_probes(hierarchy->steppers[1], request->ranks,
                                                 &hierarchy->probing);
    }
}
