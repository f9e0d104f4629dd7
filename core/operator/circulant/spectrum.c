#include "operator/circulant/spectrum.h"

#include "base/memory.h"
#include "operator/circulant/fft.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A spectrum is the transform of the matrix's first column, whose entry -j is the weight at offset
 * j. Returns the entry that holds the shape's offset number k. */
static size_t column_entry(const struct pl_grid *grid, const struct pl_shape *shape, size_t k)
{
    return pl_grid_wrap(grid, pl_offset_negated(pl_shape_offset(shape, k)));
}

double complex *pl_stencil_spectrum(const struct pl_stencil *stencil, const struct pl_grid *grid,
                                    struct pl_error *error)
{
    double *column = pl_allocate(pl_grid_points(grid), sizeof *column, error);
    double complex *spectrum = pl_allocate(pl_mode_count(grid), sizeof *spectrum, error);
    bool ok = column != NULL && spectrum != NULL;
    for (size_t k = 0; ok && k < pl_shape_size(&stencil->shape); k++) {
        column[column_entry(grid, &stencil->shape, k)] += stencil->weights[k];
    }
    ok = ok && pl_fft(PL_FFT_FORWARD, grid, column, spectrum, error);
    free(column);
    if (!ok) {
        free(spectrum);
        return NULL;
    }
    return spectrum;
}

static bool divide(double complex *spectrum, const struct pl_stencil *implicit_part,
                   const struct pl_grid *grid, struct pl_error *error)
{
    const double rounding = 8 * DBL_EPSILON * pl_weights_size(implicit_part);
    double complex *divisors = pl_stencil_spectrum(implicit_part, grid, error);
    bool ok = divisors != NULL;
    for (size_t k = 0; ok && k < pl_mode_count(grid); k++) {
        if (cabs(divisors[k]) > rounding) {
            spectrum[k] /= divisors[k];
        } else {
            ok = PL_FAIL(error,
                         "the implicit part is singular: its eigenvalue at theta = %s is zero to "
                         "rounding, so a step has no unique solution",
                         pl_theta_text(grid, k, 4).text);
        }
    }
    free(divisors);
    return ok;
}

/* Replaces each eigenvalue z by R(z). */
static bool apply_rational(double complex *spectrum, const struct pl_rational *r,
                           const struct pl_grid *grid, struct pl_error *error)
{
    for (size_t k = 0; k < pl_mode_count(grid); k++) {
        const double complex q = pl_polynomial(r->q, r->q_count, spectrum[k]);
        PL_REQUIRE_KEY(!(cabs(q) <= 1e-14), error, "scheme", /* relative to Q(0) = 1 */
                       "the implicit step is singular for the mode theta = %s; change the time "
                       "step",
                       pl_theta_text(grid, k, 6).text);
        spectrum[k] = pl_polynomial(r->p, r->p_count, spectrum[k]) / q;
    }
    return true;
}

double complex *pl_operator_spectrum(const struct pl_operator *op, const struct pl_grid *grid,
                                     struct pl_error *error)
{
    const bool is_rational = pl_shape_size(&op->z.shape) > 0;
    double complex *spectrum =
        pl_stencil_spectrum(is_rational ? &op->z : &op->explicit_part, grid, error);
    const bool ok =
        spectrum != NULL && (is_rational ? apply_rational(spectrum, &op->r, grid, error)
                                         : pl_operator_is_explicit(op) ||
                                               divide(spectrum, &op->implicit_part, grid, error));
    if (!ok) {
        free(spectrum);
        return NULL;
    }
    return spectrum;
}

bool pl_stencil_from_spectrum(const double complex *spectrum, const struct pl_grid *grid,
                              struct pl_offset first, struct pl_stencil *result,
                              struct pl_error *error)
{
    *result = (struct pl_stencil){0};
    const struct pl_shape shape = pl_grid_shape(grid, first);
    const size_t points = pl_grid_points(grid);
    double *column = pl_allocate(pl_grid_points(grid), sizeof *column, error);
    double complex *modes = pl_allocate(pl_mode_count(grid), sizeof *modes, error);
    const bool ok = column != NULL && modes != NULL &&
                    pl_fft(PL_FFT_BACKWARD, grid, column,
                           memcpy(modes, spectrum, pl_mode_count(grid) * sizeof *modes), error) &&
                    pl_stencil_shaped(&shape, NULL, result, error);
    for (size_t k = 0; ok && k < points; k++) {
        result->weights[k] = column[column_entry(grid, &shape, k)] / (double)points;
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
