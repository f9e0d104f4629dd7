#include "analysis/sample.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "operator/circulant/spectrum.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

struct keyed {
    double key;
    size_t index;
};

static int by_key(const void *left, const void *right)
{
    const struct keyed *a = left, *b = right;
    return a->key != b->key ? pl_rising(&a->key, &b->key) : pl_compare_sizes(a->index, b->index);
}

size_t *pl_rising_order(const double *keys, size_t count, struct pl_error *error)
{
    struct keyed *pairs = pl_allocate(count, sizeof *pairs, error);
    size_t *order = pairs != NULL ? pl_allocate(count, sizeof *order, error) : NULL;
    if (order != NULL) {
        for (size_t i = 0; i < count; i++) {
            pairs[i] = (struct keyed){keys[i], i};
        }
        qsort(pairs, count, sizeof *pairs, by_key);
        for (size_t i = 0; i < count; i++) {
            order[i] = pairs[i].index;
        }
    }
    free(pairs);
    return order;
}

static struct pl_bin bin_from(const struct pl_sample *sample, size_t first, const double *density,
                              const struct pl_grid *grid)
{
    struct pl_bin bin = {.first = first, .end = first};
    double filled = first == 0 ? 1 : 0;
    do {
        const size_t k = pl_sample_mode(sample, bin.end++);
        filled += first == 0 ? 0 : density[k];
        bin.multiplicity += pl_mode_multiplicity(grid, k);
    } while (bin.end < pl_mode_count(grid) && filled < 1 &&
             density[pl_sample_mode(sample, bin.end)] < 1);
    bin.mode = pl_sample_mode(sample, (first + bin.end) / 2);
    return bin;
}

bool pl_sample_make(const double *density, size_t *order, const struct pl_grid *grid,
                    struct pl_sample *result, struct pl_error *error)
{
    *result = (struct pl_sample){0};
    result->order = order;
    for (size_t k = 0; k < pl_mode_count(grid); k = bin_from(result, k, density, grid).end) {
        result->count++;
    }
    result->bins = pl_allocate(result->count, sizeof *result->bins, error);
    if (result->bins == NULL) {
        pl_sample_free(result);
        return false;
    }
    for (size_t i = 0; i < result->count; i++) {
        result->bins[i] = bin_from(result, i == 0 ? 0 : result->bins[i - 1].end, density, grid);
    }
    return true;
}

void pl_sample_free(struct pl_sample *sample)
{
    free(sample->bins);
    free(sample->order);
    *sample = (struct pl_sample){0};
}

/* The logarithm of the mode's share of the guess's squared error, up to a constant. */
static double log_energy(const struct pl_analysis *analysis, double complex initial)
{
    const bool random = analysis->method->guess == PL_GUESS_RANDOM;
    const double noise = random ? sqrt((double)analysis->timeline->steps[0] / 12) : DBL_MIN;
    return 2 * log(hypot(noise, cabs(initial)));
}

/* Roughly what a cycle leaves of the mode. */
static double rate_of(const struct pl_analysis *analysis, const struct pl_spectra *spectra,
                      size_t k)
{
    double rate = 1e-16;
    for (size_t level = 0; level + 1 < analysis->timeline->levels; level++) {
        rate += pl_spectra_bound(analysis, spectra, level, k);
    }
    return fmin(rate, DBL_MAX);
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
    for (size_t k = 0; k < modes; k++) {
        const double left = rate_of(analysis, spectra, k);
        energy[k] = log_energy(analysis, initial[k]);
        rate[k] = log(fmin(left, 2)); /* so that one unstable mode does not take the whole sample */
        density[k] = k == 0 ? -INFINITY : -left; /* the keys of the order, until it is made */
    }
    /* So few bins would each cover a large patch of a plane of modes. There the modes of a bin are
     * alike in their rate instead, and the slowest come first. */
    const bool by_rate = analysis->grid->dimensions > 1;
    const struct pl_sample all = {.order = by_rate ? pl_rising_order(density, modes, error) : NULL};
    if (by_rate && all.order == NULL) {
        free(density);
        return false;
    }
    /* A quarter of the bins is even in the logarithm of a mode's place, whatever the bounds say:
     * they are loosest for the first modes. */
    const double quarter = (double)size / 4;
    for (size_t i = 0; i < modes; i++) {
        density[pl_sample_mode(&all, i)] =
            modes <= size ? 1 : quarter / (log((double)modes) * (double)(i + 1));
    }
    for (size_t i = 0; i < PL_COUNT(cycles); i++) {
        deal(energy, rate, modes, cycles[i], quarter, density);
    }
    const bool ok = pl_sample_make(density, all.order, analysis->grid, result, error);
    free(density);
    return ok;
}
