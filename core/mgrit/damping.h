/* A cycle whose change to the iterate is damped where it does harm. Newton's method needs that:
 * far from the solution its correction can be huge, or lead to states that a step refuses. */
#ifndef PINTLAB_MGRIT_DAMPING_H
#define PINTLAB_MGRIT_DAMPING_H

#include "mgrit/parallel/slabs.h"

/* Collective. Gives the residual after the cycle, and adds to the history's `damping`. */
bool pl_damped_cycle(const struct pl_slabs *slabs, struct pl_history *history, double *residual,
                     struct pl_error *error);

#endif
