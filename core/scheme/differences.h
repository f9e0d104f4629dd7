/* Finite differences: how accurate a stencil of dx u_x is, and the stencils of dx^2 u_xx. */
#ifndef PINTLAB_SCHEME_DIFFERENCES_H
#define PINTLAB_SCHEME_DIFFERENCES_H

#include "operator/circulant/stencil.h"

#include <pintlab/plugin.h>

/* Borrows the weights. */
static inline struct pl_stencil pl_stencil_view(struct pintlab_stencil *stencil)
{
    return (struct pl_stencil){PL_LINE_SHAPE(stencil->first_offset, stencil->count),
                               stencil->weights};
}

/* The highest degree of polynomial that it differentiates exactly, or 0. */
size_t pl_derivative_order(const struct pintlab_stencil *derivative);

/* Whether its weights w_k have sum w_k = 0 and sum k w_k = 1. */
bool pl_derivative_is_consistent(const struct pintlab_stencil *derivative, double tolerance,
                                 struct pl_error *error);

/* The narrowest central stencil of dx^2 u_xx that has at least this order. */
bool pl_second_derivative(size_t order, struct pl_stencil *result, struct pl_error *error);

/* The polynomial through values at 0 ... nodes - 1 has this weight on value l at `position`. */
double pl_lagrange_weight(size_t nodes, size_t l, double position);

/* For a polynomial that errs no more in a step than a scheme of this order; 0 if it is unknown. */
size_t pl_extrapolation_nodes(size_t order);

/* The real part of the stencil's eigenvalue, to full precision even for the longest waves. Moments
 * that vanish but for the weights' rounding count as zero. */
double pl_symbol_real_part(const struct pl_stencil *stencil, double theta);

#endif
