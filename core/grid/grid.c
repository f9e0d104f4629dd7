#include "grid/grid.h"

#include "base/minmax.h"

struct pl_grid pl_grid_make(size_t dimensions, const size_t *sizes, size_t components)
{
    const double origin = -1;
    const double length = 2;
    struct pl_grid grid = {.dimensions = dimensions, .components = components};
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        const size_t size = a < dimensions ? sizes[a] : 1;
        grid.axes[a] = (struct pl_axis){size, origin, length, length / (double)size};
    }
    return grid;
}

struct pl_grid pl_grid_line(size_t size, size_t components)
{
    return pl_grid_make(1, &size, components);
}

struct pl_grid pl_grid_none(size_t values)
{
    return pl_grid_make(0, NULL, values);
}

struct pl_grid pl_grid_coarsened(const struct pl_grid *grid, size_t factor)
{
    size_t sizes[PL_MAX_DIMENSIONS];
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        sizes[a] = pl_most(grid->axes[a].size / factor, 1);
    }
    return pl_grid_make(grid->dimensions, sizes, grid->components);
}
