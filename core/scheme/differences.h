/* Finite differences: how accurate a stencil of dx u_x is, and the stencils of dx^2 u_xx. */
#ifndef PINTLAB_SCHEME_DIFFERENCES_H
#define PINTLAB_SCHEME_DIFFERENCES_H

#include "stencil/stencil.h"

#include <pintlab/plugin.h>

/* The highest degree of polynomial that it differentiates exactly, or 0. */
size_t pl_derivative_order(const struct pintlab_stencil *derivative);

/* Whether its weights w_k have sum w_k = 0 and sum k w_k = 1. */
bool pl_derivative_is_consistent(const struct pintlab_stencil *derivative, double tolerance,
                                 struct pl_error *error);

/* The narrowest central stencil of dx^2 u_xx that has at least this order. */
bool pl_second_derivative(size_t order, struct pl_stencil *result, struct pl_error *error);

#endif
