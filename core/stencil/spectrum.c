#include "stencil/spectrum.h"

#include "base/memory.h"
#include "stencil/fft.h"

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
    for (size_t k = 0; ok && k < stencil->count; k++) {
        column[pl_wrap(-stencil->first - (ptrdiff_t)k, nx)] += stencil->weights[k];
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
    double rounding = 0;
    for (size_t k = 0; k < implicit_part->count; k++) {
        rounding += 8 * DBL_EPSILON * fabs(implicit_part->weights[k]);
    }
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

double complex *pl_operator_spectrum(const struct pl_operator *op, size_t nx,
                                     struct pl_error *error)
{
    double complex *spectrum = pl_stencil_spectrum(&op->explicit_part, nx, error);
    if (spectrum != NULL && !pl_operator_is_explicit(op) &&
        !divide(spectrum, &op->implicit_part, nx, error)) {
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
