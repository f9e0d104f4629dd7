/* Steppers on the bounded domain.
 *
 * The boundaries apply to the whole step Phi, not to its Runge-Kutta stages: upstream of the inflow
 * end the solution is known from the characteristics, so no stage needs a boundary value, and
 * none can reduce the order. The outflow end is extrapolated. A dissipative scheme that is stable
 * on the periodic grid stays so with these two boundaries. */
#ifndef PINTLAB_SCHEME_INFLOW_INFLOW_H
#define PINTLAB_SCHEME_INFLOW_INFLOW_H

#include "operator/varying/matrix.h"
#include "problem/problem.h"
#include "stepper/stepper.h"

/* The linear step: zero flows in, and the outflow end is extrapolated from `nodes` values, or cut
 * off if that is 0. Borrows the problem. */
struct pl_stepper *pl_bounded_stepper(const struct pl_operator *op,
                                      const struct pl_problem *problem, size_t nodes,
                                      const struct pl_space *space, struct pl_error *error);

/* The rows that replace a bounded stepper's own in each step. There are none, until the caller sets
 * some with PL_WINDOWS before the first step. The stepper frees them. */
struct pl_matrix *pl_bounded_rows(struct pl_stepper *bounded);

/* Adds the problem's inflow to a bounded stepper that states its `circulant`, and owns it as its
 * linear part, even if it fails. Takes NULL. A step spans `stride` fine ones. */
struct pl_stepper *pl_inflow_stepper(struct pl_stepper *bounded, size_t stride,
                                     struct pl_error *error);

/* The periodic operator `psi` with zeros beyond both ends, so that its norm is at most max |mu|. */
struct pl_stepper *pl_cut_off_stepper(const struct pl_operator *psi,
                                      const struct pl_problem *problem,
                                      const struct pl_space *space, struct pl_error *error);

#endif
