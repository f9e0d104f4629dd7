/* A few Fourier modes as a problem for the solver. A state holds the real parts of their
 * coefficients, then the imaginary parts; its norm is that of all the modes that they stand for. */
#ifndef PINTLAB_ANALYSIS_DIAGONAL_H
#define PINTLAB_ANALYSIS_DIAGONAL_H

#include "analysis/sample.h"
#include "stepper/stepper.h"

#include <complex.h>

/* Multiplies each bin's coefficient by its mode's entry of `spectrum`. Its space's random states
 * have the statistics of the transform of one uniform number at each grid point. */
struct pl_stepper *pl_diagonal_stepper(const double complex *spectrum, const struct pl_grid *grid,
                                       const struct pl_sample *sample, struct pl_error *error);

#endif
