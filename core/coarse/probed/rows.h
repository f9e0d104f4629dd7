/* A matrix on the grid while it is being learnt: a window of weights for each grid point. */
#ifndef PINTLAB_COARSE_PROBED_ROWS_H
#define PINTLAB_COARSE_PROBED_ROWS_H

#include "base/error.h"

#include <stddef.h>

/* The rows of one grid point. Its c components depend on those of the grid point start + k through
 * the c x c block k of the weights, which is stored row by row. Windows wrap around the grid, so
 * at a real end their weights are zero. */
struct pl_window {
    ptrdiff_t start;
    size_t count; /* of blocks; at least 1 */
    double *weights;
};

struct pl_rows {
    size_t nx, components;
    struct pl_window *windows; /* nx of them */
    double *storage;           /* of their weights */
    size_t capacity;           /* of that, in doubles */
};

/* The sum of the moduli in block k. */
double pl_window_block_size(const struct pl_window *window, size_t components, size_t k);

/* Removes the first or the last block. */
void pl_window_shorten(struct pl_window *window, size_t components, bool at_start);

/* Cuts off blocks at each end while their sizes add up to at most `tolerance`, and returns the
 * sum for both ends. */
double pl_window_trim(struct pl_window *window, size_t components, double tolerance);

/* The largest count. */
size_t pl_rows_width(const struct pl_rows *rows);

/* For one component: makes each column a row, and leaves out zeros at its ends. */
bool pl_rows_transpose(struct pl_rows *rows, struct pl_error *error);

#endif
