#include "analysis/analysis.h"

#include "analysis/two_level.h"
#include "base/memory.h"
#include "stencil/spectrum.h"

#include <math.h>
#include <stdlib.h>

static void estimate_mode(const struct pl_two_level *cycle, double complex lambda,
                          double complex mu, struct pl_mode *mode)
{
    const double complex ideal = pl_complex_power(lambda, cycle->m);
    mode->abs_mu = fabs(1 - cabs(mu)) > PL_MODULUS_ROUNDING ? cabs(mu) : 1;
    mode->bound = pl_bound(cycle, ideal, mu);
    mode->exact_norm = pl_exact_norm(cycle, ideal, mu);
    mode->lfa = pl_lfa(cycle, lambda, mu);
}

static bool add_coarse_level(const struct pl_analysis *analysis, const double complex *lambda,
                             struct pl_estimates *estimates, struct pl_error *error)
{
    double complex *mu = pl_operator_spectrum(&analysis->operators[1], analysis->nx, error);
    if (mu == NULL) {
        return false;
    }
    const struct pl_two_level cycle = pl_two_level_make(analysis, 0);
    for (size_t k = 0; k < estimates->count; k++) {
        struct pl_mode *mode = &estimates->modes[k];
        estimate_mode(&cycle, lambda[k], mu[k], mode);
        estimates->bound = fmax(estimates->bound, mode->bound); /* fmax passes over a NaN */
        estimates->exact_norm = fmax(estimates->exact_norm, mode->exact_norm);
        estimates->lfa = fmax(estimates->lfa, mode->lfa);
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
    result->count = pl_mode_count(analysis->nx);
    result->modes = pl_allocate(result->count, sizeof *result->modes, error);
    double complex *lambda =
        result->modes ? pl_operator_spectrum(&analysis->operators[0], analysis->nx, error) : NULL;
    bool ok = lambda != NULL;
    for (size_t k = 0; ok && k < result->count; k++) {
        result->modes[k] =
            (struct pl_mode){pl_mode_theta(k, analysis->nx), cabs(lambda[k]), NAN, NAN, NAN, NAN};
    }
    ok = ok && (analysis->grid->levels == 1 || add_coarse_level(analysis, lambda, result, error));
    free(lambda);
    if (!ok) {
        pl_estimates_free(result);
    }
    return ok;
}

void pl_estimates_free(struct pl_estimates *estimates)
{
    free(estimates->modes);
    *estimates = no_estimates;
}
