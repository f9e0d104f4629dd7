/* Steppers on the bounded domain.
 *
 * The whole step Phi is closed at the ends, not its Runge-Kutta stages: upstream of the inflow
 * end the solution is known from the characteristics, so no stage needs a boundary value, and
 * none can reduce the order. The outflow end is extrapolated. A dissipative scheme that is stable
 * on the periodic grid stays so with these two closures. */
#ifndef PINTLAB_SCHEME_INFLOW_H
#define PINTLAB_SCHEME_INFLOW_H

#include "base/stepper.h"
#include "scheme/problem.h"

struct pl_ends {
    size_t nodes;    /* of the extrapolation; 0 cuts the stencils off */
    bool has_inflow; /* or else zero flows in */
    size_t stride;   /* a step is stride dt */
};

/* Borrows the problem. */
struct pl_stepper *pl_inflow_stepper(const struct pl_operator *op, const struct pl_problem *problem,
                                     struct pl_ends ends, const struct pl_space *space,
                                     struct pl_error *error);

/* The periodic operator `psi` with zeros beyond both ends, so that its norm is at most max |mu|. */
struct pl_stepper *pl_cut_off_stepper(const struct pl_operator *psi,
                                      const struct pl_problem *problem,
                                      const struct pl_space *space, struct pl_error *error);

#endif
