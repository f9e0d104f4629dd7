/* The rows of a matrix that belong to one grid point. */
#ifndef PINTLAB_OPERATOR_VARYING_WINDOW_H
#define PINTLAB_OPERATOR_VARYING_WINDOW_H

#include "grid/shape.h"

/* The shape holds the grid points that the rows read, as offsets from the grid's first point. It
 * wraps around the grid, so beyond a real end the weights are zero. With c components, each of its
 * points has a c x c block of weights, stored row by row. */
struct pl_window {
    struct pl_shape shape;
    double *weights;
};

static inline struct pl_window pl_line_window(ptrdiff_t first, size_t count, double *weights)
{
    return (struct pl_window){PL_LINE_SHAPE(first, count), weights};
}

/* The sum of the moduli in block k. */
double pl_window_block_size(const struct pl_window *window, size_t components, size_t k);

/* Removes the first or the last block of a window along x. */
void pl_window_shorten(struct pl_window *window, size_t components, bool at_start);

/* Shortens it at each end while the removed blocks' sizes add up to at most `tolerance`, and
 * returns the sum for both ends. At least one block stays. */
double pl_window_trim(struct pl_window *window, size_t components, double tolerance);

#endif
