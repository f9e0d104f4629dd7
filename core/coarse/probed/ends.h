/* A circulant Psi on a grid that may have ends. */
#ifndef PINTLAB_COARSE_PROBED_ENDS_H
#define PINTLAB_COARSE_PROBED_ENDS_H

#include "coarse/strategy.h"

/* If the strategy has cut `psi` off at the ends of the grid, replaces the rows that would reach
 * beyond an end by those of m steps of `finer`, which it learns by probing. */
bool pl_mend_ends(struct pl_stepper *psi, const struct pl_stepper *finer,
                  const struct pl_coarsening_step *step, struct pl_error *error);

/* About the bytes that this probing takes; 0 if there is none. */
double pl_ends_bytes(const struct pl_coarse_request *request);

#endif
