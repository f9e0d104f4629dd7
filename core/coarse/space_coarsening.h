/* Coarse levels that have fewer grid points than the fine one. */
#ifndef PINTLAB_COARSE_SPACE_COARSENING_H
#define PINTLAB_COARSE_SPACE_COARSENING_H

#include "coarse/strategy.h"

/* The fine nx over this level's. */
size_t pl_space_stride(const struct pl_coarse_request *request, size_t level);

/* Whether each level's grid can be made, and the scheme can step on it and reach it. */
bool pl_space_coarsening_validate(const struct pl_coarse_request *request,
                                  const struct pl_scheme *scheme, struct pl_error *error);

/* The scheme's step on the level's own grid, with the transfer from and to `finer`. */
struct pl_stepper *pl_space_coarsening_stepper(const struct pl_stepper *finer,
                                               const struct pl_coarsening_step *step,
                                               const struct pl_scheme *scheme,
                                               struct pl_error *error);

#endif
