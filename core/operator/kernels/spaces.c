#include "operator/kernels/spaces.h"

#include "base/memory.h"
#include "operator/kernels/kernels.h"

struct pl_space pl_kernels_space(const struct pl_kernels *kernels, struct pl_grid grid,
                                 size_t lanes)
{
    const size_t size = pl_grid_values(&grid);
    const size_t rows = (size + lanes - 1) / lanes;
    return (struct pl_space){
        .grid = grid,
        .size = size,
        .lanes = lanes,
        .rows = rows,
        .length = pl_aligned_count(rows * lanes),
        .kernels = kernels,
        .add = kernels->add,
        .distance_squared = kernels->distance_squared,
        .random = kernels->random,
    };
}

struct pl_space pl_space_natural(struct pl_grid grid)
{
    return pl_kernels_space(pl_kernels_at(0), grid, 1);
}

struct pl_space pl_space_lanes(struct pl_grid grid)
{
    const struct pl_kernels *kernels = pl_kernels_at(0);
    return pl_kernels_space(kernels, grid, grid.dimensions > 1 ? 1 : kernels->lanes);
}
