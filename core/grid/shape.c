#include "grid/shape.h"

#include "base/minmax.h"

struct pl_shape pl_shape_clipped(struct pl_shape shape, const struct pl_grid *grid)
{
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        shape.count[a] = pl_least(shape.count[a], grid->axes[a].size);
    }
    return shape;
}

struct pl_offset pl_shape_offset(const struct pl_shape *shape, size_t i)
{
    struct pl_offset offset;
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        const size_t count = shape->count[a];
        const size_t beyond = i < count || count == 0 ? 0 : i / count;
        offset.along[a] = shape->first[a] + (ptrdiff_t)(i - beyond * count);
        i = beyond;
    }
    return offset;
}
