#include "coarse/spectral/fit.h"

#include "base/memory.h"
#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdlib.h>

static const double bins_per_e_fold = 4; /* of theta, and of the weight */

static double relative_change(double a, double b)
{
    const double larger = fmax(a, b);
    return larger > 0 ? fabs(a - b) / larger : 0;
}

static void line_density(const double *weights, size_t modes, double resolution, double *density)
{
    for (size_t k = 1; k < modes; k++) {
        const double change = relative_change(weights[k], weights[k - 1]);
        density[k] = resolution / (double)modes + bins_per_e_fold * (change + 1 / (double)k);
    }
}

/* In a plane a changing weight could claim every mode, so it gets at most `resolution` bins. */
static void plane_density(const double *weights, const struct pl_grid *grid, double resolution,
                          double *density)
{
    const size_t modes = pl_mode_count(grid), row = pl_modes_along_x(grid);
    double claimed = 0;
    for (size_t k = 1; k < modes; k++) {
        const double along_x = relative_change(weights[k], weights[k % row > 0 ? k - 1 : k]);
        const double along_y = relative_change(weights[k], weights[(k + modes - row) % modes]);
        density[k] = pow(bins_per_e_fold * fmax(along_x, along_y), 2);
        claimed += density[k];
    }
    for (size_t k = 1; k < modes; k++) {
        const double radius =
            hypot((double)pl_mode_wave_number(grid, k, 0), (double)pl_mode_wave_number(grid, k, 1));
        density[k] = resolution / (double)modes + pow(bins_per_e_fold / radius, 2) +
                     density[k] * resolution / fmax(claimed, resolution);
    }
}

/* The modes of a plane along Morton's Z-shaped curve, of which a stretch is a compact patch.
 * `keys` is room for a number a mode. */
static size_t *z_order(const struct pl_grid *grid, double *keys, struct pl_error *error)
{
    const size_t row = pl_modes_along_x(grid);
    for (size_t k = 0; k < pl_mode_count(grid); k++) {
        keys[k] = 0;
        double digit = 1;
        for (size_t x = k % row, y = k / row; x + y > 0; x /= 2, y /= 2) {
            keys[k] += digit * (double)(x % 2 + 2 * (y % 2));
            digit *= 4;
        }
    }
    return pl_rising_order(keys, pl_mode_count(grid), error);
}

static bool sample_modes(const double *weights, const struct pl_grid *grid, size_t resolution,
                         struct pl_sample *result, struct pl_error *error)
{
    double *density = pl_allocate(pl_mode_count(grid), sizeof *density, error);
    if (density == NULL) {
        return false;
    }
    size_t *order = NULL;
    bool ok = true;
    if (grid->dimensions > 1) {
        order = z_order(grid, density, error);
        ok = order != NULL;
        plane_density(weights, grid, (double)resolution, density);
    } else {
        line_density(weights, pl_mode_count(grid), (double)resolution, density);
    }
    ok = ok && pl_sample_make(density, order, grid, result, error);
    free(density);
    return ok;
}

bool pl_fit_make(const struct pl_target *target, const struct pl_sparsity *sparsity,
                 const double *weights, size_t resolution, struct pl_fit *result,
                 struct pl_error *error)
{
    *result = (struct pl_fit){.target = target, .sparsity = *sparsity};
    if (!sample_modes(weights, target->grid, resolution, &result->sample, error)) {
        return false;
    }
    const size_t count = result->sample.count;
    result->ideal = pl_allocate(count, sizeof *result->ideal, error);
    result->scale = pl_allocate(count, sizeof *result->scale, error);
    result->waves = pl_allocate(count * sparsity->count, sizeof *result->waves, error);
    if (result->ideal == NULL || result->scale == NULL || result->waves == NULL) {
        pl_fit_free(result);
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        const struct pl_bin *bin = &result->sample.bins[i];
        result->ideal[i] = target->ideal[bin->mode];
        result->scale[i] = sqrt(bin->multiplicity) * sqrt(weights[bin->mode]);
        for (size_t j = 0; j < sparsity->count; j++) {
            result->waves[j * count + i] =
                pl_mode_wave(target->grid, bin->mode, sparsity->offsets[j]);
        }
    }
    return true;
}

void pl_fit_free(struct pl_fit *fit)
{
    pl_sample_free(&fit->sample);
    free(fit->ideal);
    free(fit->scale);
    free(fit->waves);
    *fit = (struct pl_fit){0};
}

struct pl_symbols pl_fit_symbols(const struct pl_fit *fit, const double *entries, size_t i)
{
    double complex parts[2] = {0, 1};
    for (size_t j = 0; j < fit->sparsity.count; j++) {
        parts[j >= fit->sparsity.explicit_count] +=
            entries[j] * fit->waves[j * fit->sample.count + i];
    }
    return (struct pl_symbols){parts[1], parts[0] / parts[1]};
}

bool pl_fit_operator(const struct pl_fit *fit, const double *entries, struct pl_operator *result,
                     bool *usable, struct pl_error *error)
{
    static const double least_eigenvalue = 1e-12; /* of Psi_I, over the sum of its entries' sizes */
    const struct pl_grid *grid = fit->target->grid;
    double sizes[2] = {0, 1};
    for (size_t j = 0; j < fit->sparsity.count; j++) {
        sizes[j >= fit->sparsity.explicit_count] += fabs(entries[j]);
    }
    if (!pl_sparsity_fill(&fit->sparsity, entries, result, error)) {
        return false;
    }
    double complex *spectrum = pl_stencil_spectrum(&result->implicit_part, grid, error);
    const bool ok = spectrum != NULL;
    *usable = ok && isfinite(sizes[0]);
    for (size_t k = 0; *usable && k < pl_mode_count(grid); k++) {
        *usable = cabs(spectrum[k]) > least_eigenvalue * sizes[1];
    }
    free(spectrum);
    if (!*usable) {
        pl_operator_free(result);
    }
    return ok;
}
