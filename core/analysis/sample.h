/* A sample of the grid's modes: bins of neighbours, for each of which one mode stands.
 *
 * Neighbours are sought along x alone. In more dimensions a sample is valid, but has at least one
 * bin for each wave number along the other axes. */
#ifndef PINTLAB_ANALYSIS_SAMPLE_H
#define PINTLAB_ANALYSIS_SAMPLE_H

#include "analysis/spectra.h"

struct pl_bin {
    size_t first, end, mode;
    double multiplicity; /* how many of the matrix's eigenvalues it holds, conjugates included */
};

struct pl_sample {
    size_t count;
    struct pl_bin *bins; /* released with free() */
};

/* Mode k claims density[k] of a bin. Mode 0, and a mode that claims 1 or more, has its own. */
bool pl_sample_make(const double *density, const struct pl_grid *grid, struct pl_sample *result,
                    struct pl_error *error);

/* About `size` modes in one dimension, densest where the residual is large in early and in late
 * cycles. `initial` is the unitary transform of the initial value. */
bool pl_important_modes(const struct pl_analysis *analysis, const struct pl_spectra *spectra,
                        const double complex *initial, size_t size, struct pl_sample *result,
                        struct pl_error *error);

#endif
