/* What a strategy for choosing Psi provides. A new one is a file and a row in strategies.c. */
#ifndef PINTLAB_COARSE_STRATEGY_H
#define PINTLAB_COARSE_STRATEGY_H

#include "base/key.h"
#include "coarse/coarse.h"

/* The making of one level's Psi. */
struct pl_coarsening_step {
    const struct pl_coarse_request *request;
    size_t level; /* of Psi; at least 1 */
    /* Has the steppers of the finer levels, which outlive Psi, and takes warnings. */
    struct pl_hierarchy *hierarchy;
};

struct pl_strategy {
    const char *name;
    /* Those that it reads, with NULL after the last. Strategies may share a key. */
    const struct pl_key *keys[PL_MAX_STRATEGY_KEYS + 1];
    /* For the diagnosis, when Psi does badly. */
    const char *cure; /* what to try with its own keys, to follow the word "Try"; or NULL */
    bool
        is_longer_step; /* Psi is a scheme's step, which a smaller m or dt brings nearer to Phi^m */
    bool is_recommended; /* as a cure for the runs that it serves */
    bool meets_bound;    /* Psi aims at a bound, so it depends on the request's `periods` */
    bool coarsens_space; /* it serves space_coarsening */
    /* Optional. Says cheaply whether it applies to the fine scheme, and finds bad input. */
    bool (*validate)(const struct pl_coarse_request *request, struct pl_error *error);
    /* A stepper of which one step stands for m of `finer`, the stepper of the level above.
     * All ranks call it together. */
    struct pl_stepper *(*coarsen)(const struct pl_stepper *finer,
                                  const struct pl_coarsening_step *step, struct pl_error *error);
    /* Optional. About the bytes that it needs on one of `ranks` processes, beyond a few states. */
    double (*bytes)(const struct pl_coarse_request *request, size_t ranks);
    /* For a Psi that follows the iterate, and so is learnt during the cycles. Collective, after
     * them: gives what all its probes took. */
    void (*count_probes)(const struct pl_stepper *psi, struct pl_ranks *ranks,
                         struct pl_probing *probing);
    const void *method; /* what tells it from the others of a family that shares `coarsen` */
};

/* The first recommended strategy of the table that would serve this run; or NULL. One whose Psi
 * follows the iterate is recommended with the coarse-grid guess. */
const struct pl_strategy *pl_recommended_strategy(const struct pl_coarse_request *request);

/* The `validate` of a strategy that takes only a circulant Phi. */
bool pl_require_circulant(const struct pl_coarse_request *request, struct pl_error *error);

/* The value of one of the strategy's own keys. */
static inline struct pl_key_value pl_coarse_value(const struct pl_coarse_request *request,
                                                  const struct pl_key *key)
{
    size_t i = 0;
    while (request->options->strategy->keys[i] != key) {
        i++;
    }
    return request->options->values[i];
}

#endif
