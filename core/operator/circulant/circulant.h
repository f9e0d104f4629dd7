/* Steppers for circulant operators, in any space. They keep no pointer to their arguments. */
#ifndef PINTLAB_OPERATOR_CIRCULANT_CIRCULANT_H
#define PINTLAB_OPERATOR_CIRCULANT_CIRCULANT_H

#include "operator/circulant/stencil.h"
#include "stepper/stepper.h"

/* The tuned stepper: the stencil kernel, recurrences or FFTs, chosen by a fixed rule. The
 * first two apply only in one dimension. Fails where the implicit part is singular. */
struct pl_stepper *pl_circulant_stepper(const struct pl_operator *op, const struct pl_space *space,
                                        struct pl_error *error);

/* Multiplies each mode by its entry of `spectrum`. */
struct pl_stepper *pl_spectral_stepper(const double complex *spectrum, const struct pl_space *space,
                                       struct pl_error *error);

/* Returns the stepper with a clone of `op` as its trait `circulant`, or destroys it. Takes NULL. */
struct pl_stepper *pl_stepper_with_circulant(struct pl_stepper *stepper,
                                             const struct pl_operator *op, struct pl_error *error);

#endif
