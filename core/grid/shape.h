/* A box of offsets from a grid point: the shape of a stencil, or of a window in a matrix's row. */
#ifndef PINTLAB_GRID_SHAPE_H
#define PINTLAB_GRID_SHAPE_H

#include "grid/grid.h"

struct pl_offset {
    ptrdiff_t along[PL_MAX_DIMENSIONS];
};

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

/* The shape's offset number i. */
struct pl_offset pl_shape_offset(const struct pl_shape *shape, size_t i);

/* The offset's number in the shape; pl_shape_size if the shape lacks it. */
static inline size_t pl_shape_index(const struct pl_shape *shape, struct pl_offset offset)
{
    size_t index = 0;
    for (size_t a = PL_MAX_DIMENSIONS; a-- > 0;) {
        const size_t place = (size_t)offset.along[a] - (size_t)shape->first[a];
        if (place >= shape->count[a]) {
            return pl_shape_size(shape);
        }
        index = index * shape->count[a] + place;
    }
    return index;
}

/* The smallest shape that holds `shape` and the offset. */
static inline struct pl_shape pl_shape_including(struct pl_shape shape, struct pl_offset offset)
{
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        const ptrdiff_t at = offset.along[a];
        const ptrdiff_t end = shape.first[a] + (ptrdiff_t)shape.count[a];
        const bool empty = shape.count[a] == 0;
        shape.first[a] = empty || at < shape.first[a] ? at : shape.first[a];
        shape.count[a] = (size_t)((empty || at >= end ? at + 1 : end) - shape.first[a]);
    }
    return shape;
}

/* One offset for each of the grid's points, starting at `first`. */
static inline struct pl_shape pl_grid_shape(const struct pl_grid *grid, struct pl_offset first)
{
    struct pl_shape shape;
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        shape.first[a] = first.along[a];
        shape.count[a] = grid->axes[a].size;
    }
    return shape;
}

/* The shape's first offsets: along each axis, at most as many as the grid has points. */
struct pl_shape pl_shape_clipped(struct pl_shape shape, const struct pl_grid *grid);

/* An offset modulo `size`, in 0 ... size - 1. */
static inline size_t pl_wrap(ptrdiff_t offset, size_t size)
{
    const ptrdiff_t remainder = offset % (ptrdiff_t)size;
    return (size_t)(remainder < 0 ? remainder + (ptrdiff_t)size : remainder);
}

/* The number of the point that lies at `offset` from point 0 of a periodic grid. */
static inline size_t pl_grid_wrap(const struct pl_grid *grid, struct pl_offset offset)
{
    size_t point = 0;
    for (size_t a = grid->dimensions; a-- > 0;) {
        point = point * grid->axes[a].size + pl_wrap(offset.along[a], grid->axes[a].size);
    }
    return point;
}

/* x + factor y */
static inline struct pl_offset pl_offset_add(struct pl_offset x, ptrdiff_t factor,
                                             struct pl_offset y)
{
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        x.along[a] += factor * y.along[a];
    }
    return x;
}

static inline struct pl_offset pl_offset_negated(struct pl_offset offset)
{
    return pl_offset_add((struct pl_offset){{0}}, -1, offset);
}

#endif
