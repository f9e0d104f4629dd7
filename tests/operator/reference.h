/* The plain stepper that the tuned ones are tested against: a loop with indices modulo nx, then a
 * dense LU solve for the implicit part. For small grids. */
#ifndef PINTLAB_TESTS_OPERATOR_REFERENCE_H
#define PINTLAB_TESTS_OPERATOR_REFERENCE_H

#include "operator/circulant/stencil.h"
#include "stepper/stepper.h"

struct pl_stepper *reference_stepper(const struct pl_operator *op, const struct pl_space *space,
                                     struct pl_error *error);

#endif
