/* The ways to step with a circulant operator, among which circulant.c chooses. The first two need
 * a space with the kernels' lanes. */
#ifndef PINTLAB_OPERATOR_CIRCULANT_METHODS_H
#define PINTLAB_OPERATOR_CIRCULANT_METHODS_H

#include "operator/circulant/factors.h"
#include "operator/kernels/kernels.h"
#include "stepper/stepper.h"

/* The base of a stepper that applies one matrix at every time. */
static inline struct pl_stepper pl_linear_stepper(const struct pl_stepper_methods *methods,
                                                  const struct pl_space *space)
{
    return (struct pl_stepper){methods, *space, {.linearity = PL_LINEAR, .autonomous = true}};
}

struct pl_stepper *pl_explicit_stepper(const struct pl_kernels *kernels,
                                       const struct pl_stencil *stencil,
                                       const struct pl_space *space, struct pl_error *error);

struct pl_stepper *pl_recurrence_stepper(const struct pl_kernels *kernels,
                                         const struct pl_stencil *explicit_part,
                                         const struct pl_factors *implicit_part,
                                         const struct pl_space *space, struct pl_error *error);

/* Runs `inner`, which it owns even if it fails, on states in the natural layout. */
struct pl_stepper *pl_natural_stepper(struct pl_stepper *inner, const struct pl_space *space,
                                      struct pl_error *error);

#endif
