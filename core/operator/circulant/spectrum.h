/* Spectra of real circulant matrices: an eigenvalue for each mode in the grid's list. A returned
 * spectrum is released with free(). */
#ifndef PINTLAB_OPERATOR_CIRCULANT_SPECTRUM_H
#define PINTLAB_OPERATOR_CIRCULANT_SPECTRUM_H

#include "grid/modes.h"
#include "operator/circulant/stencil.h"

double complex *pl_stencil_spectrum(const struct pl_stencil *stencil, const struct pl_grid *grid,
                                    struct pl_error *error);

/* Fails where the implicit part is singular to rounding, and names the mode. */
double complex *pl_operator_spectrum(const struct pl_operator *op, const struct pl_grid *grid,
                                     struct pl_error *error);

/* The stencil of shape pl_grid_shape(grid, first) that has this spectrum. */
bool pl_stencil_from_spectrum(const double complex *spectrum, const struct pl_grid *grid,
                              struct pl_offset first, struct pl_stencil *result,
                              struct pl_error *error);

/* z^n by repeated squaring. */
double complex pl_complex_power(double complex z, size_t n);

#endif
