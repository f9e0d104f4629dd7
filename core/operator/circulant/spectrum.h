/* Spectra of real circulant matrices: the eigenvalues at theta = 2 pi k / nx for k = 0 ... nx/2.
 * The other modes are their conjugates. A returned spectrum is released with free(). */
#ifndef PINTLAB_OPERATOR_CIRCULANT_SPECTRUM_H
#define PINTLAB_OPERATOR_CIRCULANT_SPECTRUM_H

#include "operator/circulant/stencil.h"

size_t pl_mode_count(size_t nx);
double pl_mode_theta(size_t k, size_t nx);

double complex *pl_stencil_spectrum(const struct pl_stencil *stencil, size_t nx,
                                    struct pl_error *error);

/* Fails where the implicit part is singular to rounding, and names the mode. */
double complex *pl_operator_spectrum(const struct pl_operator *op, size_t nx,
                                     struct pl_error *error);

/* The stencil on the offsets first ... first + nx - 1 that has this spectrum. */
bool pl_stencil_from_spectrum(const double complex *spectrum, size_t nx, ptrdiff_t first,
                              struct pl_stencil *result, struct pl_error *error);

/* z^n by repeated squaring. */
double complex pl_complex_power(double complex z, size_t n);

#endif
