/* A Runge-Kutta step multiplies the solution of u' = (z / dt) u by R(z) = P(z) / Q(z), where
 * P = det(I - z A + z 1 b^T) and Q = det(I - z A). */
#ifndef PINTLAB_SCHEME_STABILITY_FUNCTION_H
#define PINTLAB_SCHEME_STABILITY_FUNCTION_H

#include "stencil/stencil.h"

#include <pintlab/plugin.h>

/* Coefficients that are zero but for rounding become zero: they would widen Phi's pattern. */
struct pl_rational pl_stability_function(const struct pintlab_tableau *tableau);

#endif
