#include "coarse/spectral/fit.h"

#include <math.h>

struct gain {
    double value, slope;
};

/* 1 + a + ... + a^(N - 1) and its derivative. Where a^N passes e^30 it goes on along its tangent,
 * so that an unstable trial step is costly but finite. */
static struct gain gain_at(double a, const struct pl_two_level *cycle)
{
    const double n = fmin(fmax(pl_horizon(cycle), 1), 1e9);
    const double b = n * (a - 1) > 1 ? fmin(a, exp(30 / n)) : a;
    const double sum = pl_geometric_sum(b, n);
    const double slope = fabs(n * (b - 1)) < 1e-4
                             ? n * (n - 1) * (0.5 + (n - 2) * (b - 1) / 3) /* Taylor's, at 1 */
                             : (n * pow(b, n - 1) - sum) / (b - 1);
    return (struct gain){sum + slope * (a - b), slope};
}

static double scale_of(const struct pl_fit *fit, size_t i)
{
    return sqrt(fit->sample.bins[i].multiplicity) *
           pl_damping(&fit->target->cycle, cabs(fit->ideal[i]));
}

void pl_objective_residuals(const struct pl_fit *fit, const double *entries, double *residuals)
{
    for (size_t i = 0; i < fit->sample.count; i++) {
        const double complex mu = pl_fit_symbols(fit, entries, i).mu;
        const double complex residual =
            scale_of(fit, i) * gain_at(cabs(mu), &fit->target->cycle).value * (fit->ideal[i] - mu);
        residuals[2 * i] = creal(residual);
        residuals[2 * i + 1] = cimag(residual);
    }
}

void pl_objective_jacobian(const struct pl_fit *fit, const double *entries, double *jacobian,
                           size_t stride)
{
    const size_t count = fit->sample.count;
    for (size_t i = 0; i < count; i++) {
        const struct pl_symbols at = pl_fit_symbols(fit, entries, i);
        const double abs_mu = cabs(at.mu);
        const double scale = scale_of(fit, i);
        const struct gain gain = gain_at(abs_mu, &fit->target->cycle);
        const double complex outward = abs_mu > 0 ? conj(at.mu) / abs_mu : 0;
        const double complex by_abs_mu = gain.slope * (fit->ideal[i] - at.mu);
        /* mu = Psi_E / Psi_I, derived by either part. */
        const double complex by_part[2] = {1 / at.implicit_part, -at.mu / at.implicit_part};
        for (size_t j = 0; j < fit->sparsity.count; j++) {
            const double complex d_mu =
                by_part[j >= fit->sparsity.explicit_count] * fit->waves[j * count + i];
            const double complex d_residual =
                scale * (by_abs_mu * creal(outward * d_mu) - gain.value * d_mu);
            jacobian[j * stride + 2 * i] = creal(d_residual);
            jacobian[j * stride + 2 * i + 1] = cimag(d_residual);
        }
    }
}
