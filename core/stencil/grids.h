/* Between a periodic grid of nx points and one with `factor` times as many, which shares its first
 * point. Values are in natural order, with `components` at each point. */
#ifndef PINTLAB_STENCIL_GRIDS_H
#define PINTLAB_STENCIL_GRIDS_H

#include <stddef.h>

void pl_linear_interpolation(size_t nx, size_t factor, size_t components, const double *coarse,
                             double *fine);

/* The transpose of that, over the factor: (1, 2, 1)/4 for a factor of 2. */
void pl_full_weighting(size_t nx, size_t factor, size_t components, const double *fine,
                       double *coarse);

#endif
