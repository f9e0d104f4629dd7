/* A periodic matrix whose rows differ but share their offsets, stored in the lane layout:
 *
 *   (M u)_j = sum over k < count of M[j][k] u_{j + first + k}.
 *
 * It is several times as fast as a matrix of banded.h, whose windows lie anywhere. As there, the
 * entries are a plain block that the caller owns. Those of the padding stay zero. */
#ifndef PINTLAB_OPERATOR_VARYING_DIAGONALS_H
#define PINTLAB_OPERATOR_VARYING_DIAGONALS_H

#include "operator/kernels/row_stencil.h"

struct pl_diagonals {
    struct pl_space space;
    ptrdiff_t first;
    size_t count;
    struct pl_row_stencil rows; /* for its gathering; the weights are not used */
};

/* For a space with its kernels' lanes. The offsets must include 0. */
bool pl_diagonals_make(const struct pl_space *space, ptrdiff_t first, size_t count,
                       struct pl_diagonals *shape, struct pl_error *error);
void pl_diagonals_free(struct pl_diagonals *shape); /* takes one that is all zero */

/* The zero matrix, released with free(). */
double *pl_diagonals_create(const struct pl_diagonals *shape, struct pl_error *error);

/* Where the entry of row j at this offset is stored. Those of a row are space.lanes apart. */
static inline size_t pl_diagonals_index(const struct pl_diagonals *shape, size_t j,
                                        ptrdiff_t offset)
{
    const struct pl_space *space = &shape->space;
    return (j % space->rows * shape->count + (size_t)(offset - shape->first)) * space->lanes +
           j / space->rows;
}

/* M += value I */
void pl_diagonals_add_identity(const struct pl_diagonals *shape, double value, double *entries);

/* M from, into `out`, which is another state. `buffer` holds pl_row_stencil_buffer doubles. */
void pl_diagonals_apply(const struct pl_diagonals *shape, const double *entries, const double *from,
                        struct pl_output out, double *buffer);

#endif
