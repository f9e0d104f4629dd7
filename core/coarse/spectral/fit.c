#include "coarse/spectral/fit.h"

#include "base/memory.h"
#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdlib.h>

static bool sample_modes(const double *weights, const struct pl_grid *grid, size_t resolution,
                         struct pl_sample *result, struct pl_error *error)
{
    static const double bins_per_e_fold = 4; /* of theta, and of the weight */
    const size_t modes = pl_mode_count(grid);
    double *density = pl_allocate(modes, sizeof *density, error);
    if (density == NULL) {
        return false;
    }
    for (size_t k = 1; k < modes; k++) {
        const double larger = fmax(weights[k], weights[k - 1]);
        const double change = larger > 0 ? fabs(weights[k] - weights[k - 1]) / larger : 0;
        density[k] =
            (double)resolution / (double)modes + bins_per_e_fold * (change + 1 / (double)k);
    }
    const bool ok = pl_sample_make(density, grid, result, error);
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
    free(fit->sample.bins);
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
