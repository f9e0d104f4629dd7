#include "analysis/sample.h"

#include "base/memory.h"
#include "operator/circulant/spectrum.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static struct pl_bin bin_from(size_t first, const double *density, const struct pl_grid *grid)
{
    struct pl_bin bin = {first, first + 1, first, pl_mode_multiplicity(grid, first)};
    double filled = first == 0 ? 1 : density[first];
    const size_t row_end = (first / pl_modes_along_x(grid) + 1) * pl_modes_along_x(grid);
    for (; bin.end < row_end && filled < 1 && density[bin.end] < 1; bin.end++) {
        filled += density[bin.end];
        bin.multiplicity += pl_mode_multiplicity(grid, bin.end);
    }
    bin.mode = (first + bin.end) / 2;
    return bin;
}

bool pl_sample_make(const double *density, const struct pl_grid *grid, struct pl_sample *result,
                    struct pl_error *error)
{
    size_t count = 0;
    for (size_t k = 0; k < pl_mode_count(grid); k = bin_from(k, density, grid).end) {
        count++;
    }
    *result = (struct pl_sample){count, pl_allocate(count, sizeof *result->bins, error)};
    for (size_t i = 0; result->bins != NULL && i < count; i++) {
        result->bins[i] = bin_from(i == 0 ? 0 : result->bins[i - 1].end, density, grid);
    }
    return result->bins != NULL;
}

/* The logarithm of the mode's share of the guess's squared error, up to a constant. */
static double log_energy(const struct pl_analysis *analysis, double complex initial)
{
    const bool random = analysis->method->guess == PL_GUESS_RANDOM;
    const double noise = random ? sqrt((double)analysis->timeline->steps[0] / 12) : DBL_MIN;
    return 2 * log(hypot(noise, cabs(initial)));
}

/* The logarithm of roughly what a cycle leaves of the mode. The rate is capped at 2, so that
 * one unstable mode does not take the whole sample. */
static double log_rate(const struct pl_analysis *analysis, const struct pl_spectra *spectra,
                       size_t k)
{
    double rate = 1e-16;
    for (size_t level = 0; level + 1 < analysis->timeline->levels; level++) {
        rate += pl_spectra_bound(analysis, spectra, level, k);
    }
    return log(fmin(rate, 2));
}

/* Shares `bins` among the modes' densities, in proportion to their squared errors after `cycles`.
 */
static void deal(const double *energy, const double *rate, size_t modes, double cycles, double bins,
                 double *density)
{
    double largest = -INFINITY;
    double sum = 0;
    for (size_t k = 0; k < modes; k++) {
        largest = fmax(largest, energy[k] + 2 * cycles * rate[k]);
    }
    for (size_t k = 0; k < modes; k++) {
        sum += exp(energy[k] + 2 * cycles * rate[k] - largest);
    }
    for (size_t k = 0; k < modes; k++) {
        density[k] += bins * exp(energy[k] + 2 * cycles * rate[k] - largest) / sum;
    }
}

bool pl_important_modes(const struct pl_analysis *analysis, const struct pl_spectra *spectra,
                        const double complex *initial, size_t size, struct pl_sample *result,
                        struct pl_error *error)
{
    static const double cycles[] = {0, 2, 8};
    const size_t modes = pl_mode_count(analysis->grid);
    double *density = pl_allocate(modes, 3 * sizeof *density, error);
    if (density == NULL) {
        return false;
    }
    double *energy = density + modes;
    double *rate = energy + modes;
    /* A quarter of the bins is even in log(theta), whatever the bounds say: they are loosest for
     * the smooth modes. */
    const double quarter = (double)size / 4;
    for (size_t k = 0; k < modes; k++) {
        energy[k] = log_energy(analysis, initial[k]);
        rate[k] = log_rate(analysis, spectra, k);
        density[k] = modes <= size ? 1 : quarter / (log((double)modes) * (double)(k + 1));
    }
    for (size_t i = 0; i < PL_COUNT(cycles); i++) {
        deal(energy, rate, modes, cycles[i], quarter, density);
    }
    const bool ok = pl_sample_make(density, analysis->grid, result, error);
    free(density);
    return ok;
}
