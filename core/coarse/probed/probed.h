/* Psi learnt by stepping, below any linear or affine stepper on the grid. */
#ifndef PINTLAB_COARSE_PROBED_PROBED_H
#define PINTLAB_COARSE_PROBED_PROBED_H

#include "coarse/strategy.h"

/* Collective. A banded Psi whose estimate of the bound meets the target: one for all intervals if
 * the finer stepper is autonomous, and otherwise one for each. */
struct pl_stepper *pl_probed_coarsen(const struct pl_stepper *finer,
                                     const struct pl_coarsening_step *step, double target,
                                     struct pl_error *error);

/* About the bytes of all levels' Psi on one of `ranks` processes, for rows of the usual width. */
double pl_probed_bytes(const struct pl_coarse_request *request, size_t ranks);

#endif
