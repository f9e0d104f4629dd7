/* The passes of a solve. Each takes a slab's finest level and leaves its squared residuals. */
#ifndef PINTLAB_MGRIT_CYCLE_H
#define PINTLAB_MGRIT_CYCLE_H

#include "mgrit/level.h"

typedef void pl_pass(struct pl_level *finest);

void pl_iterate(struct pl_level *finest);
void pl_guess_nested(struct pl_level *finest);
void pl_guess_pointwise(struct pl_level *finest); /* random, zero, or the system's */
void pl_guess_sequential(struct pl_level *finest);

/* The residual that the zero guess has at time point 1, and at all. They keep the iterate. */
void pl_measure_first_zero(struct pl_level *finest);
void pl_measure_all_zeros(struct pl_level *finest);

/* No pass gives more states than this to the next slab. */
size_t pl_pass_traversals(size_t levels, const struct pl_method *method);

#endif
