/* The nonlinear fit's residuals: for each sampled mode, the real and imaginary parts of
 * (lambda^m - mu) times the bound's other factors, so that their squares sum to the bounds'. */
#ifndef PINTLAB_COARSE_SPECTRAL_OBJECTIVE_H
#define PINTLAB_COARSE_SPECTRAL_OBJECTIVE_H

#include "coarse/spectral/fit.h"

/* Writes 2 sample.count residuals. */
void pl_objective_residuals(const struct pl_fit *fit, const double *entries, double *residuals);

/* Their derivatives by each entry, in columns that start `stride` apart. */
void pl_objective_jacobian(const struct pl_fit *fit, const double *entries, double *jacobian,
                           size_t stride);

#endif
