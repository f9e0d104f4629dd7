/* A Runge-Kutta step multiplies the solution of u' = (z / dt) u by R(z) = P(z) / Q(z), where
 * P = det(I - z A + z 1 b^T) and Q = det(I - z A). */
#ifndef PINTLAB_SCHEME_STABILITY_FUNCTION_H
#define PINTLAB_SCHEME_STABILITY_FUNCTION_H

#include "stencil/stencil.h"

#include <pintlab/plugin.h>

struct pl_stability_function {
    size_t p_count, q_count; /* the degrees, plus one */
    double p[PINTLAB_MAX_STAGES + 1], q[PINTLAB_MAX_STAGES + 1];
};

/* Coefficients that are zero but for rounding become zero: they would widen Phi's pattern. */
struct pl_stability_function pl_stability_function(const struct pintlab_tableau *tableau);

/* Phi_E = P(Z) and Phi_I = Q(Z). */
bool pl_stability_operator(const struct pl_stability_function *r, const struct pl_stencil *z,
                           struct pl_operator *result, struct pl_error *error);

/* The sum of the weights' moduli: a bound on the eigenvalues. */
double pl_weights_size(const struct pl_stencil *stencil);

/* The sum of coefficients[k] z^k. */
double complex pl_polynomial(const double *coefficients, size_t count, double complex z);

#endif
