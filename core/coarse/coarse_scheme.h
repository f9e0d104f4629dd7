/* The scheme of the coarse levels: coarse_scheme where the strategy reads it, else the fine one. */
#ifndef PINTLAB_COARSE_COARSE_SCHEME_H
#define PINTLAB_COARSE_COARSE_SCHEME_H

#include "coarse/coarse.h"

struct pl_coarse_scheme {
    const struct pl_discretization *discretization;
    struct pl_discretization *owned;
};

/* Close it after a failure too. */
bool pl_coarse_scheme_open(const struct pl_coarse_request *request, struct pl_coarse_scheme *result,
                           struct pl_error *error);
void pl_coarse_scheme_close(struct pl_coarse_scheme *coarse);

/* Whether the schemes of all levels are circulant. Otherwise `reason` says why not. */
bool pl_levels_are_circulant(const struct pl_coarse_request *request, struct pl_error *reason);

#endif
