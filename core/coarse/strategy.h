/* What a strategy for choosing Psi provides. A new one is a file and a row in strategies.c. */
#ifndef PINTLAB_COARSE_STRATEGY_H
#define PINTLAB_COARSE_STRATEGY_H

#include "base/key.h"
#include "coarse/coarse.h"
#include "coarse/spectral/target.h"

/* What a Psi follows from, besides the strategy's keys. */
enum pl_source {
    PL_FROM_ELSEWHERE, /* a scheme or a file; cheap to build */
    PL_FROM_SPECTRUM,  /* lambda^m */
    PL_FROM_BOUND,     /* lambda^m, the number of steps and the relaxation */
};

/* Where a coarse level's stepper comes from, if not from its operator. */
struct pl_stepper_request {
    const struct pl_discretization *discretization; /* of coarse_scheme, or the fine one */
    const struct pl_space *space;
    size_t level, stride;
    enum pl_role role;
};

struct pl_strategy {
    const char *name;
    /* Those that it reads, with NULL after the last. Strategies may share a key. */
    const struct pl_key *keys[PL_MAX_STRATEGY_KEYS + 1];
    const char *cure; /* what to try when its Psi does badly, to follow the word "Try" */
    enum pl_source source;
    bool is_scheme; /* Psi is a scheme's step, which has a stepper and a spectrum of its own */
    /* Optional. Finds bad input cheaply; the schemes are circulant and there is a level 1. */
    bool (*validate)(const struct pl_coarse_request *request, struct pl_error *error);
    /* Psi on the periodic grid. */
    bool (*build)(const struct pl_target *target, struct pl_operator *psi, struct pl_error *error);
    /* Optional. Steps with the scheme itself, which serves where the operator does not: with
     * inflow, and for a scheme that is not circulant. Without it, such schemes are refused. */
    struct pl_stepper *(*stepper)(const struct pl_stepper_request *request, struct pl_error *error);
};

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

extern const struct pl_key pl_key_pattern, pl_key_width, pl_key_weight, pl_key_target_bound,
    pl_key_coarse_scheme, pl_key_coarse_file;

extern const struct pl_strategy pl_rediscretize, pl_ideal, pl_truncate, pl_linear_fit,
    pl_nonlinear_fit, pl_auto, pl_file;

#endif
