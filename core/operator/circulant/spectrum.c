#include "operator/circulant/spectrum.h"

#include "base/memory.h"
#include "operator/circulant/fft.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

size_t pl_mode_count(size_t nx)
{
    return nx / 2 + 1;
}

double pl_mode_theta(size_t k, size_t nx)
{
    return 2 * M_PI * (double)k / (double)nx;
}

/* The transform of the matrix's first column, whose entry -k is the weight at offset k. */
double complex *pl_stencil_spectrum(const struct pl_stencil *stencil, size_t nx,
                                    struct pl_error *error)
{
    double *column = pl_allocate(nx, sizeof *column, error);
    double complex *spectrum = pl_allocate(pl_mode_count(nx), sizeof *spectrum, error);
    bool ok = column != NULL && spectrum != NULL;
    for (size_t k = 0; ok && k < stencil->shape.count[0]; k++) {
        column[pl_wrap(-stencil->shape.first[0] - (ptrdiff_t)k, nx)] += stencil->weights[k];
    }
    ok = ok && pl_fft(PL_FFT_FORWARD, nx, column, spectrum, error);
    free(column);
    if (!ok) {
        free(spectrum);
        return NULL;
    }
    return spectrum;
}

static bool divide(double complex *spectrum, const struct pl_stencil *implicit_part, size_t nx,
                   struct pl_error *error)
{
    const double rounding = 8 * DBL_EPSILON * pl_weights_size(implicit_part);
    double complex *divisors = pl_stencil_spectrum(implicit_part, nx, error);
    bool ok = divisors != NULL;
    for (size_t k = 0; ok && k < pl_mode_count(nx); k++) {
        if (cabs(divisors[k]) > rounding) {
            spectrum[k] /= divisors[k];
        } else {
            ok = PL_FAIL(error,
                         "the implicit part is singular: its eigenvalue at theta = %.4g is zero to "
                         "rounding, so a step has no unique solution",
                         pl_mode_theta(k, nx));
        }
    }
    free(divisors);
    return ok;
}

/* Replaces each eigenvalue z by R(z). */
static bool apply_rational(double complex *spectrum, const struct pl_rational *r, size_t nx,
                           struct pl_error *error)
{
    for (size_t k = 0; k < pl_mode_count(nx); k++) {
        const double complex q = pl_polynomial(r->q, r->q_count, spectrum[k]);
        PL_REQUIRE_KEY(!(cabs(q) <= 1e-14), error, "scheme", /* relative to Q(0) = 1 */
                       "the implicit step is singular for the mode theta = %.6g; change the time "
                       "step",
                       pl_mode_theta(k, nx));
        spectrum[k] = pl_polynomial(r->p, r->p_count, spectrum[k]) / q;
    }
    return true;
}

double complex *pl_operator_spectrum(const struct pl_operator *op, size_t nx,
                                     struct pl_error *error)
{
    const bool is_rational = op->z.shape.count[0] > 0;
    double complex *spectrum =
        pl_stencil_spectrum(is_rational ? &op->z : &op->explicit_part, nx, error);
    const bool ok =
        spectrum != NULL && (is_rational ? apply_rational(spectrum, &op->r, nx, error)
                                         : pl_operator_is_explicit(op) ||
                                               divide(spectrum, &op->implicit_part, nx, error));
    if (!ok) {
        free(spectrum);
        return NULL;
    }
    return spectrum;
}

bool pl_stencil_from_spectrum(const double complex *spectrum, size_t nx, ptrdiff_t first,
                              struct pl_stencil *result, struct pl_error *error)
{
    *result = (struct pl_stencil){0};
    double *column = pl_allocate(nx, sizeof *column, error);
    double complex *modes = pl_allocate(pl_mode_count(nx), sizeof *modes, error);
    const bool ok = column != NULL && modes != NULL &&
                    pl_fft(PL_FFT_BACKWARD, nx, column,
                           memcpy(modes, spectrum, pl_mode_count(nx) * sizeof *modes), error) &&
                    pl_stencil_make(first, nx, NULL, result, error);
    for (size_t k = 0; ok && k < nx; k++) {
        result->weights[k] = column[pl_wrap(-first - (ptrdiff_t)k, nx)] / (double)nx;
    }
    free(column);
    free(modes);
    return ok;
}

double complex pl_complex_power(double complex z, size_t n)
{
    double complex power = 1;
    for (; n > 0; n /= 2) {
        if (n % 2 == 1) {
            power *= z;
        }
        z *= z;
    }
    return power;
}
