/* A guess from the same problem on a coarser grid, linear in space and time between its points. */
#ifndef PINTLAB_MGRIT_INTERPOLATION_H
#define PINTLAB_MGRIT_INTERPOLATION_H

#include "mgrit/parallel/slabs.h"

/* Collective. Sets the C-points of level 0. `solved` has the coarser grid's iterate, or is NULL if
 * that grid is to be stepped. */
bool pl_interpolate(const struct pl_slabs *slabs, const struct pl_coarser_problem *coarse,
                    const struct pl_slabs *solved, struct pl_error *error);

#endif
