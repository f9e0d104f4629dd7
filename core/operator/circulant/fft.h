/* Real FFTs through FFTW, planned by estimate so that they repeat to the bit. Arrays come from
 * pl_allocate, since a plan counts on their alignment. */
#ifndef PINTLAB_OPERATOR_CIRCULANT_FFT_H
#define PINTLAB_OPERATOR_CIRCULANT_FFT_H

#include "base/error.h"
#include "grid/grid.h"

#include <complex.h>

/* Between one value for each grid point and one for each mode of grid/modes.h. Backward transforms
 * overwrite the modes, and leave the values multiplied by the number of points. */
enum pl_fft_direction { PL_FFT_FORWARD, PL_FFT_BACKWARD };

/* Turns on FFTW's threads and the lock of its planner. The functions below do so themselves, but
 * long transforms get other plans if anyone has planned before it. */
void pl_fft_start(void);

/* The plans of both directions, which any number of threads may run on arrays of their own. A
 * large transform in two dimensions is shared among pl_step_threads, with the same bits. */
struct pl_fft_pair;

struct pl_fft_pair *pl_fft_pair_create(const struct pl_grid *grid, struct pl_error *error);
void pl_fft_pair_destroy(struct pl_fft_pair *pair); /* takes NULL */
void pl_fft_pair_run(const struct pl_fft_pair *pair, enum pl_fft_direction direction,
                     double *values, double complex *modes);

/* One transform, in FFTW's own threads if it is long. */
bool pl_fft(enum pl_fft_direction direction, const struct pl_grid *grid, double *values,
            double complex *modes, struct pl_error *error);

#endif
