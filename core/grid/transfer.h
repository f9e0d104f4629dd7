/* Moving values between two grids that have the same domain, dimensions and components. Values are
 * in the natural layout, and `from` and `to` do not overlap. */
#ifndef PINTLAB_GRID_TRANSFER_H
#define PINTLAB_GRID_TRANSFER_H

#include "grid/grid.h"

/* Linear along each axis. Beyond an axis's last point, `from` wraps around, or with `has_ends` is
 * constant. */
void pl_linear_interpolation(const struct pl_grid *from_grid, const struct pl_grid *to_grid,
                             bool has_ends, const double *from, double *to);

/* Between periodic grids; along each axis, the size of `to_grid` divides that of `from_grid`. It is
 * the transpose of the interpolation, scaled to keep a constant: (1, 2, 1)/4 for a halved axis. */
void pl_full_weighting(const struct pl_grid *from_grid, const struct pl_grid *to_grid,
                       const double *from, double *to);

#endif
