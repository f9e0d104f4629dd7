/* Real FFTs through FFTW, planned by estimate so that they repeat to the bit. Arrays come from
 * pl_allocate, since a plan counts on their alignment. */
#ifndef PINTLAB_OPERATOR_CIRCULANT_FFT_H
#define PINTLAB_OPERATOR_CIRCULANT_FFT_H

#include "base/error.h"
#include "grid/grid.h"

#include <complex.h>
#include <fftw3.h>

/* Between one value for each grid point and one for each mode of grid/modes.h. Backward transforms
 * overwrite the modes, and leave the values multiplied by the number of points. */
enum pl_fft_direction { PL_FFT_FORWARD, PL_FFT_BACKWARD };

/* Turns on FFTW's threads and the lock of its planner. The functions below do so themselves, but
 * long transforms get other plans if anyone has planned before it. */
void pl_fft_start(void);

/* A one-thread plan, which any number of threads may execute on arrays of their own. Planning
 * leaves the arrays alone. */
fftw_plan pl_fft_plan(enum pl_fft_direction direction, const struct pl_grid *grid, double *values,
                      double complex *modes, struct pl_error *error);
void pl_fft_destroy(fftw_plan plan); /* takes NULL */

/* One transform, in FFTW's own threads if it is long. */
bool pl_fft(enum pl_fft_direction direction, const struct pl_grid *grid, double *values,
            double complex *modes, struct pl_error *error);

#endif
