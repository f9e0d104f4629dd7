/* Psi minimises the sum over the modes of the squared bound: the paper's section 4.2. The start
 * decides which minimum is found; it is the linear fit that is weighted like the bound. */
#include "coarse/spectral/family.h"
#include "coarse/spectral/fit.h"

#include "base/memory.h"
#include "operator/circulant/spectrum.h"

#include <cminpack.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_UNKNOWNS = 256, RESOLUTION = 513, MAX_EVALUATIONS = 200 };

static bool validate(const struct pl_coarse_request *request, struct pl_error *error)
{
    return pl_pattern_validate(request, MAX_UNKNOWNS, error);
}

/* cminpack wants no fewer rows than unknowns; those beyond the sample's are zero. */
static int evaluate(void *context, int rows, int unknowns, const double *entries, double *residuals,
                    double *jacobian, int stride, int wanted)
{
    if (wanted == 1) {
        memset(residuals, 0, (size_t)rows * sizeof *residuals);
        pl_objective_residuals(context, entries, residuals);
    } else if (wanted == 2) {
        memset(jacobian, 0, (size_t)stride * (size_t)unknowns * sizeof *jacobian);
        pl_objective_jacobian(context, entries, jacobian, (size_t)stride);
    }
    return 0;
}

/* However Levenberg-Marquardt ends, it leaves the best entries that it saw. */
static bool descend(struct pl_fit fit, double *entries, struct pl_error *error)
{
    const size_t n = fit.sparsity.count;
    const size_t rows = 2 * fit.sample.count > n ? 2 * fit.sample.count : n;
    double *tall = pl_allocate(rows * (n + 2), sizeof *tall, error);
    double *small = pl_allocate(5 * n, sizeof *small, error);
    int *pivots = pl_allocate(n, sizeof *pivots, error);
    bool ok = tall != NULL && small != NULL && pivots != NULL;
    if (ok) {
        int evaluations = 0;
        int jacobians = 0;
        const int info =
            lmder(evaluate, &fit, (int)rows, (int)n, entries, tall, tall + 2 * rows, (int)rows,
                  1e-6, 1e-14, 0, MAX_EVALUATIONS, small, 1, 100, 0, &evaluations, &jacobians,
                  pivots, small + n, small + 2 * n, small + 3 * n, small + 4 * n, tall + rows);
        ok = info > 0 || PL_FAIL(error, "the fit failed: cminpack's lmder returned %d", info);
    }
    free(tall);
    free(small);
    free(pivots);
    return ok;
}

/* The bound of an unstable start is too steep to descend on, so Psi_E is scaled down. */
static void stabilize(const struct pl_fit *fit, double *entries)
{
    double excess = 1;
    for (size_t i = 0; i < fit->sample.count; i++) {
        const double allowed = fmax(1, cabs(fit->ideal[i]));
        excess = fmax(excess, cabs(pl_fit_symbols(fit, entries, i).mu) / allowed);
    }
    if (pow(excess, pl_horizon(&fit->target->cycle)) > M_E) {
        for (size_t j = 0; j < fit->sparsity.explicit_count; j++) {
            entries[j] /= excess;
        }
    }
}

struct best {
    bool found;
    double sum_of_squares;
    struct pl_operator psi;
};

/* Keeps these entries if they are the best so far on all modes, sampled or not. */
static bool offer(const struct pl_fit *fit, const double *entries, struct best *best,
                  struct pl_error *error)
{
    struct pl_operator psi = {0};
    struct pl_quality quality = {0};
    bool usable = false;
    const bool ok = pl_fit_operator(fit, entries, &psi, &usable, error) &&
                    (!usable || pl_target_judge(fit->target, &psi, &quality, error));
    if (ok && usable && (!best->found || quality.sum_of_squares < best->sum_of_squares)) {
        pl_operator_free(&best->psi);
        *best = (struct best){true, quality.sum_of_squares, psi};
    } else {
        pl_operator_free(&psi);
    }
    return ok;
}

/* min(1 / (1 - |lambda^m|), N)^2 */
static double *start_weights(const struct pl_target *target, struct pl_error *error)
{
    const double horizon = fmax(pl_horizon(&target->cycle), 1);
    double *weights = pl_allocate(pl_mode_count(target->grid), sizeof *weights, error);
    for (size_t k = 0; weights != NULL && k < pl_mode_count(target->grid); k++) {
        const double gap = fmax(1 - cabs(target->ideal[k]), fmax(1 / horizon, 1e-9));
        weights[k] = 1 / (gap * gap);
    }
    return weights;
}

static bool refine(const struct pl_fit *fit, const double *start, struct pl_operator *psi,
                   bool *usable, struct pl_error *error)
{
    double entries[MAX_UNKNOWNS];
    PL_REQUIRE(fit->sparsity.count <= MAX_UNKNOWNS, error, "the pattern has too many entries");
    memcpy(entries, start, fit->sparsity.count * sizeof *entries);
    stabilize(fit, entries);
    struct best best = {0};
    const bool ok = offer(fit, start, &best, error) && descend(*fit, entries, error) &&
                    offer(fit, entries, &best, error);
    if (!ok) {
        pl_operator_free(&best.psi);
    }
    *psi = best.psi;
    *usable = best.found;
    return ok;
}

static const struct pl_fitter fitter = {
    .weights = start_weights, .resolution = RESOLUTION, .finish = refine};

static bool make_psi(const struct pl_target *target, struct pl_operator *psi,
                     struct pl_error *error)
{
    return pl_fit_pattern(target, &fitter, psi, error);
}

static double bytes(const struct pl_coarse_request *request, size_t ranks)
{
    return pl_spectral_bytes(request, ranks) + pl_fit_bytes(request, &fitter);
}

const struct pl_strategy pl_nonlinear_fit = {
    .name = "nonlinear-fit",
    .keys = {&pl_key_pattern, &pl_key_width},
    .cure = "pattern: characteristic with a larger width",
    .validate = validate,
    .coarsen = pl_spectral_coarsen,
    .bytes = bytes,
    .cuts_off = true,
    .method = &(const struct pl_spectral_method){make_psi, .reads_cycle = true},
};
