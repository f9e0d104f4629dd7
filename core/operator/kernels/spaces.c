#include "operator/kernels/spaces.h"

#include "base/memory.h"
#include "operator/kernels/kernels.h"

struct pl_space pl_kernels_space(const struct pl_kernels *kernels, size_t points, size_t lanes)
{
    const size_t rows = (points + lanes - 1) / lanes;
    return (struct pl_space){
        .points = points,
        .lanes = lanes,
        .rows = rows,
        .length = pl_aligned_count(rows * lanes),
        .kernels = kernels,
        .add = kernels->add,
        .distance_squared = kernels->distance_squared,
        .random = kernels->random,
    };
}

struct pl_space pl_space_natural(size_t points)
{
    return pl_kernels_space(pl_kernels_at(0), points, 1);
}

struct pl_space pl_space_lanes(size_t points)
{
    const struct pl_kernels *kernels = pl_kernels_at(0);
    return pl_kernels_space(kernels, points, kernels->lanes);
}
