/* A circulant Psi on a grid that may have ends. */
#ifndef PINTLAB_COARSE_PROBED_ENDS_H
#define PINTLAB_COARSE_PROBED_ENDS_H

#include "coarse/strategy.h"

/* The stepper of `psi`, below `finer`. Where that has ends, the rows of Psi that would reach beyond
 * one are those of m steps of `finer`, learnt by probing. */
struct pl_stepper *pl_fitted_stepper(const struct pl_operator *psi, const struct pl_stepper *finer,
                                     const struct pl_coarsening_step *step, struct pl_error *error);

/* About the bytes that the probing takes. */
double pl_ends_bytes(const struct pl_coarse_request *request, size_t ranks);

#endif
