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

/* What `tune` asks of a strategy. */
struct pl_tune_goal {
    const struct pl_discretization *fine;
    double error; /* that the solution may have */
};

/* Where `tune` starts its search with a strategy. The other keys keep the user's values. */
struct pl_tune_start {
    double m;      /* it is lowered to a power of two that leaves each core two intervals */
    bool is_small; /* Psi is good only at a small m, which the cores do not lower */
    double growth; /* the power of m by which a trial's time may grow */
    double bound;  /* the value for `bound_key`, where it has one */
    bool is_exact; /* Psi is Phi^m but for rounding */
};

struct pl_strategy {
    const char *name;
    /* Those that it reads, with NULL after the last. Strategies may share a key. */
    const struct pl_key *keys[PL_MAX_STRATEGY_KEYS + 1];
    /* For the diagnosis, when Psi does badly. */
    const char *cure;    /* what to try with its own keys, to follow the word "Try"; or NULL */
    bool is_longer_step; /* Psi is a scheme's step, which a smaller m or dt improves */
    bool is_recommended; /* as a cure for the runs that it serves */
    /* Where Psi aims at a convergence bound, the key that gives it. Such a Psi depends on the
     * request's `periods`. */
    const struct pl_key *bound_key;
    bool follows_iterate; /* Psi is learnt during the cycles, and needs a guess near the solution */
    bool coarsens_space;  /* it serves space_coarsening */
    /* Optional. The default of `coarse` is the first strategy of the table for which this holds. */
    bool (*is_default)(const struct pl_scheme *scheme);
    /* Optional. Whether `tune` tries it for this goal, and from where. */
    bool (*tune_start)(const struct pl_tune_goal *goal, struct pl_tune_start *start);
    /* A circulant Psi comes from pl_discretization_fitted_stepper, which cuts it off at a grid's
     * ends. The hierarchy then mends its rows there. */
    bool cuts_off;
    /* Optional. Says cheaply whether it applies to the fine scheme, and finds bad input. */
    bool (*validate)(const struct pl_coarse_request *request, struct pl_error *error);
    /* A stepper of which one step stands for m of `finer`, the stepper of the level above.
     * All ranks call it together. */
    struct pl_stepper *(*coarsen)(const struct pl_stepper *finer,
                                  const struct pl_coarsening_step *step, struct pl_error *error);
    /* Optional. About the bytes that it needs on one of `ranks` processes, beyond a few states. */
    double (*bytes)(const struct pl_coarse_request *request, size_t ranks);
    /* Optional. Collective, after the cycles: gives what Psi's probes during them took. */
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

/* For a strategy that sets Psi to zero because m steps of the level above overflow. */
static inline void pl_warn_of_overflow(struct pl_messages *messages, size_t level, size_t m)
{
    pl_messages_add(
        messages,
        (struct pl_message){
            .code = "psi-overflows",
            .summary =
                "A Psi is set to 0, since a power of the unstable level above it overflows."},
        "Psi on level %zu is set to 0: the level above is so unstable that its "
        "power %zu overflows.",
        level, m);
}

#endif
