/* A box of offsets from a grid point: the shape of a stencil, or of a window in a matrix's row. */
#ifndef PINTLAB_GRID_SHAPE_H
#define PINTLAB_GRID_SHAPE_H

#include "grid/grid.h"

/* Along axis a, the offsets first[a] ... first[a] + count[a] - 1. They are numbered with x varying
 * fastest. Along an axis that the grid lacks, the only offset is 0. All zero is the empty shape. */
struct pl_shape {
    ptrdiff_t first[PL_MAX_DIMENSIONS];
    size_t count[PL_MAX_DIMENSIONS];
};

/* The initializer of a shape along x. */
/* clang-format off */
#define PL_LINE_SHAPE(first, count) {{(first), 0}, {(count), 1}}
/* clang-format on */

static inline size_t pl_shape_size(const struct pl_shape *shape)
{
    size_t size = 1;
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        size *= shape->count[a];
    }
    return size;
}

#endif
