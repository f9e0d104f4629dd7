/* Linear fits on many windows along x for the price of one, on a grid of one dimension.
 * Moving a window turns each mode by a phase,
 * which can be put on the right-hand side, and a narrower window has the leading columns of a
 * wider one; so one QR factorisation serves all windows up to its capacity. */
#ifndef PINTLAB_COARSE_SPECTRAL_WINDOWS_H
#define PINTLAB_COARSE_SPECTRAL_WINDOWS_H

#include "coarse/spectral/target.h"

struct pl_windows;

/* The capacity is at most the grid's points, and the modes' weights are positive. */
struct pl_windows *pl_windows_create(const struct pl_target *target, const double *weights,
                                     size_t capacity, struct pl_error *error);
void pl_windows_destroy(struct pl_windows *windows); /* takes NULL */

/* Fits the weights of `window` on its offsets, and returns the largest bound among the sampled
 * modes; INFINITY where the fit fails. */
double pl_windows_fit(struct pl_windows *windows, const struct pl_stencil *window);

#endif
