/* What all least-squares fits share: the modes that they look at, and the linear solve. */
#ifndef PINTLAB_COARSE_SPECTRAL_FIT_H
#define PINTLAB_COARSE_SPECTRAL_FIT_H

#include "analysis/sample.h"
#include "coarse/spectral/sparsity.h"

/* Each sampled mode gives two real rows, its real and its imaginary part. */
struct pl_fit {
    const struct pl_target *target;
    struct pl_sparsity sparsity; /* borrowed */
    struct pl_sample sample;
    double complex *ideal; /* lambda^m of each sampled mode */
    double *scale;         /* the root of its weight times its multiplicity */
    double complex *waves; /* e^{i offset theta}: for each offset, all sampled modes */
};

/* `weights` has one for each of the grid's modes. If there are no more than `resolution` modes it
 * takes all; else that many, evenly spread, and more where theta is small or the weight varies. */
bool pl_fit_make(const struct pl_target *target, const struct pl_sparsity *sparsity,
                 const double *weights, size_t resolution, struct pl_fit *result,
                 struct pl_error *error);
void pl_fit_free(struct pl_fit *fit);

/* The eigenvalues of Psi_I and of Psi at sampled mode i. */
struct pl_symbols {
    double complex implicit_part, mu;
};
struct pl_symbols pl_fit_symbols(const struct pl_fit *fit, const double *entries, size_t i);

/* The operator with these entries; `usable` is false, and there is none, if its Psi_I is close to
 * singular or an entry is not finite. */
bool pl_fit_operator(const struct pl_fit *fit, const double *entries, struct pl_operator *result,
                     bool *usable, struct pl_error *error);

/* A fit on the run's pattern: a linear solve, and what is made of it. */
struct pl_fitter {
    double *(*weights)(const struct pl_target *target, struct pl_error *error); /* for free() */
    /* Where modes times entries exceed `largest_matrix`, the fit samples `resolution` modes, or
     * four times as many in two dimensions. */
    size_t largest_matrix, resolution;
    /* Like pl_fit_operator, but may improve on the entries. */
    bool (*finish)(const struct pl_fit *fit, const double *entries, struct pl_operator *psi,
                   bool *usable, struct pl_error *error);
};

/* A pattern that holds every offset needs no fit. One that gives nothing usable is fitted again
 * without Psi_I. */
bool pl_fit_pattern(const struct pl_target *target, const struct pl_fitter *fitter,
                    struct pl_operator *psi, struct pl_error *error);

/* The `bytes` of a strategy that calls pl_fit_pattern. */
double pl_fit_bytes(const struct pl_coarse_request *request, const struct pl_fitter *fitter);

/* The nonlinear fit's residuals: for each sampled mode, the real and imaginary parts of
 * (lambda^m - mu) times the bound's other factors, so that their squares sum to the bounds'.
 * Writes 2 sample.count residuals. */
void pl_objective_residuals(const struct pl_fit *fit, const double *entries, double *residuals);

/* Their derivatives by each entry, in columns that start `stride` apart. */
void pl_objective_jacobian(const struct pl_fit *fit, const double *entries, double *jacobian,
                           size_t stride);

#endif
