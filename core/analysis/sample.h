/* A sample of the grid's modes: bins of modes that are alike, for each of which one stands. */
#ifndef PINTLAB_ANALYSIS_SAMPLE_H
#define PINTLAB_ANALYSIS_SAMPLE_H

#include "analysis/spectra.h"

struct pl_bin {
    size_t first, end; /* its modes' places in the sample's order */
    size_t mode;
    double multiplicity; /* how many of the matrix's eigenvalues it holds, conjugates included */
};

struct pl_sample {
    size_t count;
    struct pl_bin *bins;
    size_t
        *order; /* the modes, with those that are alike side by side; NULL for the grid's order */
};

static inline size_t pl_sample_mode(const struct pl_sample *sample, size_t place)
{
    return sample->order != NULL ? sample->order[place] : place;
}

/* The numbers 0 ... count - 1 by rising keys, of which none is NaN. Equal keys keep their order.
 * Released with free(). */
size_t *pl_rising_order(const double *keys, size_t count, struct pl_error *error);

/* Mode k claims density[k] of a bin. Mode 0, and a mode that claims 1 or more, has its own.
 * Takes over `order`, which is NULL or starts with mode 0. */
bool pl_sample_make(const double *density, size_t *order, const struct pl_grid *grid,
                    struct pl_sample *result, struct pl_error *error);
void pl_sample_free(struct pl_sample *sample);

/* About `size` modes, densest where the residual is large in early and in late cycles. `initial` is
 * the unitary transform of the initial value. */
bool pl_important_modes(const struct pl_analysis *analysis, const struct pl_spectra *spectra,
                        const double complex *initial, size_t size, struct pl_sample *result,
                        struct pl_error *error);

#endif
