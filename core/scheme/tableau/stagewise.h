/* Runge-Kutta steps that are taken stage by stage, with a matrix for each stage's time. This
 * serves implicit stages and inflow.
 * A workspace keeps the terms of its last step, so states that take a step in turn share them. */
#ifndef PINTLAB_SCHEME_TABLEAU_STAGEWISE_H
#define PINTLAB_SCHEME_TABLEAU_STAGEWISE_H

#include "scheme/tableau/runge_kutta.h"
#include "stepper/stepper.h"

/* The steps of stride dt without source and inflow, in a space with its kernels' lanes. Borrows the
 * problem. */
struct pl_stepper *pl_stagewise_linear(const struct pl_runge_kutta *method,
                                       const struct pl_problem *problem,
                                       const struct pl_space *space, size_t stride,
                                       struct pl_error *error);

/* The same with them. Takes over `linear`, which may be NULL after a failure, as its linear part.
 */
struct pl_stepper *pl_stagewise_affine(const struct pl_runge_kutta *method,
                                       const struct pl_problem *problem, struct pl_stepper *linear,
                                       size_t stride, struct pl_error *error);

#endif
