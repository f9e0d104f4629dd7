#include "analysis/analysis.h"

#include "analysis/two_level.h"
#include "base/memory.h"
#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdlib.h>

const char *pl_mode_column(size_t index)
{
    static const char *const names[PL_MODES_PLANE_COLUMNS] = {
        "theta", "abs_lambda", "abs_mu", "bound", "exact_norm", "lfa", "theta_y"};
    return index < PL_MODES_PLANE_COLUMNS ? names[index] : NULL;
}

static bool add_coarse_level(const struct pl_analysis *analysis, const double complex *lambda,
                             struct pl_estimates *estimates, struct pl_error *error)
{
    double complex *mu = pl_operator_spectrum(&analysis->operators[1], analysis->grid, error);
    if (mu == NULL) {
        return false;
    }
    const struct pl_two_level cycle = pl_two_level_make(analysis, 0);
    double *const *columns = estimates->columns;
    for (size_t k = 0; k < estimates->count; k++) {
        const double complex ideal = pl_complex_power(lambda[k], cycle.m);
        const double abs_mu = cabs(mu[k]);
        columns[PL_MODES_ABS_MU][k] = fabs(1 - abs_mu) > PL_MODULUS_ROUNDING ? abs_mu : 1;
        columns[PL_MODES_BOUND][k] = pl_bound(&cycle, ideal, mu[k]);
        columns[PL_MODES_EXACT_NORM][k] = pl_exact_norm(&cycle, ideal, mu[k]);
        columns[PL_MODES_LFA][k] = pl_lfa(&cycle, lambda[k], mu[k]);
        /* fmax passes over a NaN */
        estimates->bound = fmax(estimates->bound, columns[PL_MODES_BOUND][k]);
        estimates->exact_norm = fmax(estimates->exact_norm, columns[PL_MODES_EXACT_NORM][k]);
        estimates->lfa = fmax(estimates->lfa, columns[PL_MODES_LFA][k]);
    }
    free(mu);
    return true;
}

static const struct pl_estimates no_estimates = {.bound = NAN, .exact_norm = NAN, .lfa = NAN};

bool pl_estimates_make(const struct pl_analysis *analysis, struct pl_estimates *result,
                       struct pl_error *error)
{
    *result = no_estimates;
    if (analysis->operators == NULL) {
        return true;
    }
    const size_t count = result->count = pl_mode_count(analysis->grid);
    const size_t columns =
        analysis->grid->dimensions > 1 ? PL_MODES_PLANE_COLUMNS : PL_MODES_COLUMNS;
    double *table = result->columns[0] = pl_allocate(columns * count, sizeof *table, error);
    double complex *lambda =
        table ? pl_operator_spectrum(&analysis->operators[0], analysis->grid, error) : NULL;
    bool ok = lambda != NULL;
    for (size_t c = 0; ok && c < columns; c++) {
        result->columns[c] = table + c * count;
        for (size_t k = 0; k < count; k++) {
            result->columns[c][k] = c == PL_MODES_THETA        ? pl_mode_theta(analysis->grid, k, 0)
                                    : c == PL_MODES_THETA_Y    ? pl_mode_theta(analysis->grid, k, 1)
                                    : c == PL_MODES_ABS_LAMBDA ? cabs(lambda[k])
                                                               : NAN;
        }
    }
    ok = ok &&
         (analysis->timeline->levels == 1 || add_coarse_level(analysis, lambda, result, error));
    free(lambda);
    if (!ok) {
        pl_estimates_free(result);
    }
    return ok;
}

void pl_estimates_free(struct pl_estimates *estimates)
{
    free(estimates->columns[0]);
    *estimates = no_estimates;
}
