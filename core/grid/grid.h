/* The grid in space on which a state's values lie.
 *
 * A state holds `components` values at each grid point. In the natural layout the component varies
 * fastest, then x, then y. A state that is on no grid, such as an ODE's, has a grid of no
 * dimensions: one point, whose components are all its values. */
#ifndef PINTLAB_GRID_GRID_H
#define PINTLAB_GRID_GRID_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

enum { PL_MAX_DIMENSIONS = 2 };

/* The points origin + j spacing for j < size. The interval's far end is left out. */
struct pl_axis {
    size_t size;
    double origin, length, spacing;
};

struct pl_grid {
    size_t dimensions;
    struct pl_axis axes[PL_MAX_DIMENSIONS]; /* those beyond `dimensions` have one point */
    size_t components;
};

/* The domain is (-1, 1) along each axis. */
struct pl_grid pl_grid_make(size_t dimensions, const size_t *sizes, size_t components);
struct pl_grid pl_grid_line(size_t size, size_t components);
struct pl_grid pl_grid_none(size_t values);

/* The same domain with 1/factor of the points along each axis, rounded down, but at least one. */
struct pl_grid pl_grid_coarsened(const struct pl_grid *grid, size_t factor);

static inline size_t pl_grid_points(const struct pl_grid *grid)
{
    size_t points = 1;
    for (size_t a = 0; a < grid->dimensions; a++) {
        points *= grid->axes[a].size;
    }
    return points;
}

static inline size_t pl_grid_values(const struct pl_grid *grid)
{
    return pl_grid_points(grid) * grid->components;
}

/* The weight of one point in an integral: the product of the spacings. */
static inline double pl_grid_cell_volume(const struct pl_grid *grid)
{
    double volume = 1;
    for (size_t a = 0; a < grid->dimensions; a++) {
        volume *= grid->axes[a].spacing;
    }
    return volume;
}

static inline double pl_axis_position(const struct pl_axis *axis, size_t j)
{
    return axis->origin + (double)j * axis->spacing;
}

/* The interval's lower end for a negative `side`, and else its upper end. */
static inline double pl_axis_end(const struct pl_axis *axis, int side)
{
    return side < 0 ? axis->origin : axis->origin + axis->length;
}

/* x, moved into the interval by whole periods. */
static inline double pl_axis_wrap(const struct pl_axis *axis, double x)
{
    return x - axis->length * floor((x - axis->origin) / axis->length);
}

#endif
