/* Phi_I u^{n+1} = Phi_E u^n on the bounded domain, whose n values are numbered downstream from 0.
 * Value i is i + 1 cells from the inflow end: for a positive speed that end is the grid point
 * j = 0, and for a negative one it is x = 1.
 *
 * The stencils reach ghost values beyond both ends. Those before 0 are given. Those from n on are
 * extrapolated by the polynomial through the last `nodes` values, or zero where nodes = 0.
 *
 * The periodic step satisfies all equations but those of the few edge rows, which read ghosts. An
 * explicit step computes these again. An implicit one adds each one's residual times its column of
 * Phi_I^-1, which decays away from the end. */
#ifndef PINTLAB_SCHEME_INFLOW_BOUNDED_H
#define PINTLAB_SCHEME_INFLOW_BOUNDED_H

#include "operator/circulant/stencil.h"
#include "stepper/space.h"

struct pl_bounded_operator {
    struct pl_operator op;
    size_t n, nodes;
    size_t before, after;  /* ghosts at each end */
    size_t head, tail;     /* the edge rows are those before `head`, and from `tail` on */
    size_t *indices;       /* where a state stores each value */
    double *extrapolation; /* after x nodes: the weight of u_{n-1-l} in u_{n+g} */
    /* Each edge row's column, with its rows as offsets; NULL where Phi_I is the identity. */
    struct pl_stencil *responses;
    size_t changed_head, changed_tail; /* they reach the rows before, and from, these */
};

/* Takes over `op`. `reversed` is for a negative speed. Free the result even where this fails. */
bool pl_bounded_make(struct pl_operator op, const struct pl_space *space, bool reversed,
                     size_t nodes, struct pl_bounded_operator *bounded, struct pl_error *error);
void pl_bounded_free(struct pl_bounded_operator *bounded);

/* Each points at value 0 of an array with room for the ghosts. */
struct pl_bounded_work {
    double *u, *next; /* with `has_ghosts`, they hold those before 0 at the two times */
    double *change;   /* zero before and after */
    bool has_ghosts;
};

/* Turns `to`, the periodic step from the state `from`, into the bounded one. */
void pl_bounded_mend(const struct pl_bounded_operator *bounded, const double *from, double *to,
                     struct pl_bounded_work work);

#endif
