/* A sample of the modes 0 ... nx/2: bins of neighbours, for each of which one mode stands. */
#ifndef PINTLAB_ANALYSIS_SAMPLE_H
#define PINTLAB_ANALYSIS_SAMPLE_H

#include "analysis/spectra.h"

struct pl_bin {
    size_t first, end, mode;
    double multiplicity; /* how many of the nx eigenvalues it holds, conjugates included */
};

struct pl_sample {
    size_t count;
    struct pl_bin *bins; /* released with free() */
};

/* 2 for a mode whose conjugate is another mode, else 1. */
double pl_mode_multiplicity(size_t k, size_t nx);

/* Mode k claims density[k] of a bin. Mode 0, and a mode that claims 1 or more, has its own. */
bool pl_sample_make(const double *density, size_t nx, struct pl_sample *result,
                    struct pl_error *error);

/* At most about `size` modes, densest where the residual is large in early and in late cycles.
 * `initial` is the unitary transform of the initial value. */
bool pl_important_modes(const struct pl_analysis *analysis, const struct pl_spectra *spectra,
                        const double complex *initial, size_t size, struct pl_sample *result,
                        struct pl_error *error);

#endif
