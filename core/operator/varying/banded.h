/* A square matrix whose rows are windows of one width, each with its own start:
 *
 *   (B u)_i = sum over k < width of weights_i[k] u_{start_i + k}.
 *
 * Indices count the values of a state in the natural layout, however its space stores them. With c
 * interleaved components at each grid point, a window of w points that starts at point j has the
 * width c w and the start c j. A window may lie anywhere: beyond the ends of the state its values
 * wrap around if the matrix is periodic, and are zero if not.
 *
 * The entries are a plain block of doubles that the caller owns, so one shape serves any number of
 * matrices. A block of zeros is the zero matrix, and a copy of a block is the same matrix. */
#ifndef PINTLAB_OPERATOR_VARYING_BANDED_H
#define PINTLAB_OPERATOR_VARYING_BANDED_H

#include "stepper/space.h"

struct pl_banded {
    struct pl_space space;
    size_t width; /* at least 1; it may exceed the state's size */
    bool periodic;
};

/* The doubles in a block of entries, and in the workspace of pl_banded_apply. Both are multiples of
 * PL_ALIGNMENT bytes, and the first is about (width + 1) space.points. */
size_t pl_banded_length(const struct pl_banded *shape);
size_t pl_banded_work_length(const struct pl_banded *shape);

/* Sets the start of a row, and returns its `width` weights for the caller to fill in. Threads may
 * fill different rows at once. */
double *pl_banded_set_row(const struct pl_banded *shape, double *entries, size_t row,
                          ptrdiff_t start);

/* A row's weights, and its start as it was set. */
const double *pl_banded_row(const struct pl_banded *shape, const double *entries, size_t row,
                            ptrdiff_t *start);

/* to = B from, on states of the shape's space; they may be the same state. Allocates nothing, and
 * `work` holds nothing between calls. */
void pl_banded_apply(const struct pl_banded *shape, const double *entries, const double *from,
                     double *to, double *work);

#endif
