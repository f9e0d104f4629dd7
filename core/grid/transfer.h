/* Between two even grids on one interval, which share their first point and leave out its far end.
 * Values are in the natural layout, with `components` at each point. */
#ifndef PINTLAB_GRID_TRANSFER_H
#define PINTLAB_GRID_TRANSFER_H

#include <stdbool.h>
#include <stddef.h>

/* Beyond its last point, `from` wraps around, or with `has_ends` is constant. */
void pl_linear_interpolation(size_t from_nx, size_t to_nx, size_t components, bool has_ends,
                             const double *from, double *to);

/* From a periodic grid of `factor` nx points to one of nx. It is the transpose of the
 * interpolation, over the factor: (1, 2, 1)/4 for a factor of 2. */
void pl_full_weighting(size_t nx, size_t factor, size_t components, const double *fine,
                       double *coarse);

#endif
