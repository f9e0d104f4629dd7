/* The spectra of all levels. */
#ifndef PINTLAB_ANALYSIS_SPECTRA_H
#define PINTLAB_ANALYSIS_SPECTRA_H

#include "analysis/analysis.h"

struct pl_spectra {
    double complex *levels[PL_MAX_LEVELS];
    double complex *periodic_solve; /* of struct pl_system; NULL unless time-periodic */
};

bool pl_spectra_make(const struct pl_analysis *analysis, struct pl_spectra *result,
                     struct pl_error *error);
void pl_spectra_free(struct pl_spectra *spectra);

/* Mode k's bound for the two-level cycle between `level` and the next coarser one. */
double pl_spectra_bound(const struct pl_analysis *analysis, const struct pl_spectra *spectra,
                        size_t level, size_t k);

/* The mode of largest modulus. */
size_t pl_largest_mode(const double complex *spectrum, const struct pl_grid *grid);

#endif
