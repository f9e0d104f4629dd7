/* Phi_I u^{n+1} = Phi_E u^n on n points in a row, numbered downstream from 0.
 *
 * The stencils reach ghost values beyond both ends. Those before 0 are given. Those from n on are
 * extrapolated by the polynomial through the last `nodes` values, or zero where nodes = 0. */
#ifndef PINTLAB_SCHEME_BOUNDED_H
#define PINTLAB_SCHEME_BOUNDED_H

#include "stencil/stencil.h"

#include <lapacke.h>

struct pl_bounded_operator {
    struct pl_operator op;
    size_t n, nodes;
    size_t before, after;  /* ghosts at each end */
    double *extrapolation; /* after x nodes: the weight of u_{n-1-l} in u_{n+g} */
    /* The LU factors of Phi_I in LAPACK's band storage; NULL where it is the identity. */
    double *factors;
    lapack_int *pivots;
    lapack_int below, above;
};

/* Takes over `op`. Free the result even where this fails. */
bool pl_bounded_make(struct pl_operator op, size_t n, size_t nodes,
                     struct pl_bounded_operator *bounded, struct pl_error *error);
void pl_bounded_free(struct pl_bounded_operator *bounded);

/* `u` and `next` point at value 0 of arrays with room for the ghosts, and hold those before 0. */
void pl_bounded_step(const struct pl_bounded_operator *bounded, double *u, double *next);

#endif
