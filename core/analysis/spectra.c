#include "analysis/spectra.h"

#include "analysis/two_level.h"
#include "base/memory.h"
#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdlib.h>

/* 1 / (1 - M), where M takes the mode once around the period. */
static bool find_periodic_solve(const struct pl_analysis *analysis, struct pl_spectra *spectra,
                                struct pl_error *error)
{
    const struct pl_timeline *timeline = analysis->timeline;
    const size_t coarsest = timeline->levels - 1;
    for (size_t k = 0; k < pl_mode_count(analysis->grid); k++) {
        double complex around =
            pl_complex_power(spectra->levels[coarsest][k], timeline->steps[coarsest]);
        for (size_t l = 0; l < coarsest; l++) {
            around *= pl_complex_power(spectra->levels[l][k], timeline->steps[l] % timeline->m[l]);
        }
        const double gap = cabs(1 - around);
        PL_REQUIRE_KEY(!(gap <= PL_MODULUS_ROUNDING), error, "coarse",
                       "the coarsest level has no time-periodic solution: its Psi returns the mode "
                       "theta = %s unchanged after a period; choose a Psi that damps every mode",
                       pl_theta_text(analysis->grid, k, 4).text);
        spectra->periodic_solve[k] = isfinite(gap) ? 1 / (1 - around) : 0;
    }
    return true;
}

bool pl_spectra_make(const struct pl_analysis *analysis, struct pl_spectra *result,
                     struct pl_error *error)
{
    *result = (struct pl_spectra){0};
    bool ok = true;
    for (size_t l = 0; ok && l < analysis->timeline->levels; l++) {
        result->levels[l] = pl_operator_spectrum(&analysis->operators[l], analysis->grid, error);
        ok = result->levels[l] != NULL;
    }
    if (ok && analysis->time_periodic) {
        result->periodic_solve =
            pl_allocate(pl_mode_count(analysis->grid), sizeof *result->periodic_solve, error);
        ok = result->periodic_solve != NULL && find_periodic_solve(analysis, result, error);
    }
    if (!ok) {
        pl_spectra_free(result);
    }
    return ok;
}

void pl_spectra_free(struct pl_spectra *spectra)
{
    for (size_t l = 0; l < PL_MAX_LEVELS; l++) {
        free(spectra->levels[l]);
    }
    free(spectra->periodic_solve);
    *spectra = (struct pl_spectra){0};
}

double pl_spectra_bound(const struct pl_analysis *analysis, const struct pl_spectra *spectra,
                        size_t level, size_t k)
{
    const struct pl_two_level cycle = pl_two_level_make(analysis, level);
    return pl_bound(&cycle, pl_complex_power(spectra->levels[level][k], cycle.m),
                    spectra->levels[level + 1][k]);
}

size_t pl_largest_mode(const double complex *spectrum, const struct pl_grid *grid)
{
    size_t mode = 0;
    double largest = 0;
    for (size_t k = 0; k < pl_mode_count(grid); k++) {
        const double modulus = cabs(spectrum[k]);
        if (modulus > largest) {
            mode = k;
            largest = modulus;
        }
    }
    return mode;
}
