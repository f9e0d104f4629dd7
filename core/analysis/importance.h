#ifndef PINTLAB_ANALYSIS_IMPORTANCE_H
#define PINTLAB_ANALYSIS_IMPORTANCE_H

#include "analysis/sample.h"
#include "analysis/spectra.h"

/* At most about `size` modes, densest where the residual is large in early and in late cycles.
 * `initial` is the unitary transform of the initial value. */
bool pl_important_modes(const struct pl_analysis *analysis, const struct pl_spectra *spectra,
                        const double complex *initial, size_t size, struct pl_sample *result,
                        struct pl_error *error);

#endif
