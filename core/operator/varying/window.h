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

/* The number of the grid point at which line l of a window would have x = 0. A line runs along x.
 */
static inline size_t pl_window_line(const struct pl_shape *shape, const struct pl_grid *grid,
                                    size_t l)
{
    return grid->dimensions < 2
               ? 0
               : pl_wrap(shape->first[1] + (ptrdiff_t)l, grid->axes[1].size) * grid->axes[0].size;
}

/* Slice k across an axis is the blocks whose place along that axis is k. On a line it is one block.
 * Weight i of run r of slice k is weights[(r count + k) length + i]. */
struct pl_slices {
    size_t count, runs, length;
};

static inline struct pl_slices pl_window_slices(const struct pl_window *window, size_t components,
                                                size_t axis)
{
    const size_t *count = window->shape.count;
    const size_t block = components * components;
    return axis == 0 ? (struct pl_slices){count[0], count[1], block}
                     : (struct pl_slices){count[1], 1, count[0] * block};
}

/* The sum of the moduli in slice k. */
static inline double pl_window_slice_size(const struct pl_window *window, size_t components,
                                          size_t axis, size_t k)
{
    const struct pl_slices slices = pl_window_slices(window, components, axis);
    double size = 0;
    for (size_t r = 0; r < slices.runs; r++) {
        for (size_t i = 0; i < slices.length; i++) {
            size += fabs(window->weights[(r * slices.count + k) * slices.length + i]);
        }
    }
    return size;
}

/* Removes the first or the last slice. */
void pl_window_shorten(struct pl_window *window, size_t components, size_t axis, bool at_start);

/* Shortens it at each end of each axis while the removed slices' sizes add up to at most
 * `tolerance`, and returns the sum for all ends. At least one block stays. */
double pl_window_trim(struct pl_window *window, size_t components, double tolerance);

#endif
