/* The passes of a solve. Each takes a slab's finest level and leaves its squared residuals. */
#ifndef PINTLAB_MGRIT_CYCLE_H
#define PINTLAB_MGRIT_CYCLE_H

#include "mgrit/level.h"

typedef void pl_pass(struct pl_level *finest);

void pl_iterate(struct pl_level *finest);
void pl_guess_nested(struct pl_level *finest);
void pl_guess_pointwise(struct pl_level *finest); /* random, zero, or the system's */
void pl_guess_sequential(struct pl_level *finest);

/* Passes that measure the residual of the zero guess: at time point 1 only, and at every time
 * point. They leave the iterate as it is. */
void pl_measure_first_zero(struct pl_level *finest);
void pl_measure_all_zeros(struct pl_level *finest);

/* An upper bound on the traversals of one pass, and so on the states that a slab sends to the
 * next. */
size_t pl_pass_traversals(size_t levels, const struct pl_method *method);

#endif
