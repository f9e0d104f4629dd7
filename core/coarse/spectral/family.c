#include "coarse/spectral/family.h"

#include "base/clock.h"
#include "base/hash.h"
#include "operator/circulant/spectrum.h"

#include <stdlib.h>

static uint64_t hash_stencil(uint64_t hash, const struct pl_stencil *stencil)
{
    hash = pl_hash_bytes(hash, &stencil->shape, sizeof stencil->shape);
    return pl_hash_bytes(hash, stencil->weights,
                         pl_shape_size(&stencil->shape) * sizeof *stencil->weights);
}

/* A hash of all that Psi follows from. */
static uint64_t identity_of(const struct pl_spectral_method *method, const struct pl_target *target)
{
    const struct pl_coarse_options *options = target->request->options;
    uint64_t hash = pl_hash_text(0, options->strategy->name);
    for (size_t i = 0; options->strategy->keys[i] != NULL; i++) {
        hash = pl_hash_text(hash, options->values[i].text);
    }
    const struct pl_operator *const operators[] = {target->phi, target->above};
    for (size_t i = 0; i < 2; i++) {
        hash = hash_stencil(hash, &operators[i]->explicit_part);
        hash = hash_stencil(hash, &operators[i]->implicit_part);
    }
    const struct pl_two_level *cycle = &target->cycle;
    const double numbers[] = {(double)target->level, (double)cycle->m};
    const size_t intervals = cycle->steps / cycle->m;
    const double of_cycle[] = {(double)intervals, (double)cycle->c_relaxations,
                               cycle->relaxation_weight, cycle->time_periodic};
    hash = pl_hash_bytes(hash, target->grid->axes, sizeof target->grid->axes);
    hash = pl_hash_bytes(hash, target->departure, sizeof target->departure);
    hash = pl_hash_bytes(hash, numbers, sizeof numbers);
    hash = pl_hash_bytes(hash, of_cycle, method->reads_cycle ? sizeof of_cycle : 0);
    return pl_hash_bytes(hash, target->lambda,
                         pl_mode_count(target->grid) * sizeof *target->lambda);
}

/* Whether lambda^m is so large that its square could overflow in a fit. */
static bool overflows(const struct pl_target *target)
{
    for (size_t k = 0; k < pl_mode_count(target->grid); k++) {
        if (!(cabs(target->ideal[k]) < 1e100)) {
            return true;
        }
    }
    return false;
}

static bool make_psi(const struct pl_spectral_method *method, struct pl_target *target,
                     struct pl_fitted *result, struct pl_error *error)
{
    const double start = pl_seconds();
    struct pl_operator psi = {0};
    bool ok = false;
    target->messages = &result->messages;
    if (overflows(target)) {
        double zero = 0;
        pl_warn_of_overflow(&result->messages, target->level, target->cycle.m);
        ok = pl_operator_make(&(struct pl_stencil){PL_LINE_SHAPE(0, 1), &zero}, NULL, &psi, error);
    } else {
        ok = method->make_psi(target, &psi, error);
    }
    if (ok) {
        result->psi = pl_operator_clone(&psi, error);
        pl_operator_free(&psi);
    }
    result->seconds = pl_seconds() - start;
    return result->psi != NULL;
}

struct pl_operator *pl_spectral_operator(const struct pl_stepper *finer,
                                         const struct pl_coarsening_step *step,
                                         struct pl_error *error)
{
    const struct pl_spectral_method *method = step->request->options->strategy->method;
    struct pl_hierarchy *hierarchy = step->hierarchy;
    struct pl_target target;
    if (!pl_target_make(step->request, step->level, hierarchy->steppers[0]->traits.circulant,
                        finer->traits.circulant, &target, error)) {
        return NULL;
    }
    struct pl_fitted fitted = {.identity = identity_of(method, &target)};
    const struct pl_fitted *cached = pl_cache_find(hierarchy->cache, fitted.identity);
    if (cached != NULL) {
        fitted = *cached;
        fitted.psi = pl_operator_clone(cached->psi, error);
        hierarchy->seconds += cached->seconds;
    } else if (make_psi(method, &target, &fitted, error)) {
        pl_cache_add(hierarchy->cache, &fitted);
    }
    pl_messages_append(&hierarchy->messages, &fitted.messages);
    pl_target_free(&target);
    return fitted.psi;
}

struct pl_stepper *pl_spectral_coarsen(const struct pl_stepper *finer,
                                       const struct pl_coarsening_step *step,
                                       struct pl_error *error)
{
    struct pl_operator *psi = pl_spectral_operator(finer, step, error);
    struct pl_stepper *stepper =
        psi != NULL ? pl_discretization_fitted_stepper(step->request->fine, psi, error) : NULL;
    free(psi);
    return stepper;
}

/* In two dimensions the box of a Psi's offsets may cover the grid, and its stepper holds a
 * spectrum. In one, a Psi is narrow or its state small. */
double pl_spectral_bytes(const struct pl_coarse_request *request, size_t ranks)
{
    enum { STATES_A_LEVEL = 4, STATES_TO_RANK_ENTRIES = 8 };
    (void)ranks;
    const struct pl_grid *grid = &pl_discretization_space(request->fine)->grid;
    const size_t states = STATES_TO_RANK_ENTRIES + STATES_A_LEVEL * (request->timeline->levels - 1);
    return grid->dimensions > 1 && pl_has_spectrum(request->fine)
               ? (double)states * (double)pl_grid_points(grid) * sizeof(double)
               : 0;
}
