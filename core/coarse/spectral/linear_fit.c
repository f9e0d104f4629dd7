/* Psi minimises the sum over the modes of weight |lambda^m - mu|^2: the paper's section 4.1. */
#include "coarse/spectral/family.h"
#include "coarse/spectral/fit.h"

#include "base/memory.h"
#include "formula/expression.h"
#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_UNKNOWNS = 1024 };

static const struct pl_key weight_key = {
    "weight",
    PL_KIND_FORMULA,
    "1/(1 - abs_lambda + 1e-6)^2",
    PL_WORDS("abs_lambda", "theta", "m", "theta_y"),
    .counts = PL_COUNTS_ALWAYS,
    .help = "for linear-fit: a mode's weight, in abs_lambda, theta, theta_y and m"};

static bool evaluate(const struct pl_target *target, struct pl_expression *expression,
                     double *weights, struct pl_error *error)
{
    const size_t modes = pl_mode_count(target->grid);
    double largest = 0;
    for (size_t k = 0; k < modes; k++) {
        /* So that 1 - abs_lambda is not negative by rounding. */
        const double modulus = cabs(target->lambda[k]);
        const double values[] = {modulus < 1 + PL_MODULUS_ROUNDING ? fmin(modulus, 1) : modulus,
                                 pl_mode_theta(target->grid, k, 0), (double)target->cycle.m,
                                 target->grid->dimensions > 1 ? pl_mode_theta(target->grid, k, 1)
                                                              : 0};
        weights[k] = pl_expression_evaluate(expression, values);
        PL_REQUIRE_KEY(isfinite(weights[k]) && weights[k] >= 0, error, "weight",
                       "the weight is %s at theta = %s, where abs_lambda = %.9g on level %zu; it "
                       "must be finite and not negative for every mode",
                       isnan(weights[k]) ? "NaN" : (weights[k] < 0 ? "negative" : "infinite"),
                       pl_theta_text(target->grid, k, 4).text, values[0], target->level - 1);
        largest = fmax(largest, weights[k]);
    }
    PL_REQUIRE_KEY(largest > 0, error, "weight",
                   "the weight is 0 for every mode; it must be positive for some");
    for (size_t k = 0; k < modes; k++) {
        weights[k] /= largest;
    }
    return true;
}

static double *weights_of(const struct pl_target *target, struct pl_error *error)
{
    const char *text = pl_coarse_value(target->request, &weight_key).text;
    struct pl_expression *expression = pl_expression_create(text, weight_key.words, 4, error);
    if (expression == NULL) {
        error->key = "weight";
        return NULL;
    }
    double *weights = pl_allocate(pl_mode_count(target->grid), sizeof *weights, error);
    if (weights != NULL && !evaluate(target, expression, weights, error)) {
        free(weights);
        weights = NULL;
    }
    pl_expression_destroy(expression);
    return weights;
}

/* Tries the weight on Phi's spectrum; those of the other levels are not known before the fit. */
static bool validate(const struct pl_coarse_request *request, struct pl_error *error)
{
    struct pl_operator phi = {0};
    struct pl_target target = {0};
    const bool ok = pl_pattern_validate(request, MAX_UNKNOWNS, error) &&
                    pl_discretization_operator(request->fine, 1, &phi, error) &&
                    pl_target_make(request, 1, &phi, &phi, &target, error);
    double *weights = ok ? weights_of(&target, error) : NULL;
    const bool valid = weights != NULL;
    free(weights);
    pl_target_free(&target);
    pl_operator_free(&phi);
    return valid;
}

static const struct pl_fitter fitter = {.weights = weights_of,
                                        .largest_matrix = 1 << 22,
                                        .resolution = 4096,
                                        .finish = pl_fit_operator};

static bool make_psi(const struct pl_target *target, struct pl_operator *psi,
                     struct pl_error *error)
{
    return pl_fit_pattern(target, &fitter, psi, error);
}

static double bytes(const struct pl_coarse_request *request, size_t ranks)
{
    return pl_spectral_bytes(request, ranks) + pl_fit_bytes(request, &fitter);
}

const struct pl_strategy pl_linear_fit = {
    .name = "linear-fit",
    .keys = {&pl_key_pattern, &pl_key_width, &weight_key},
    .cure = "pattern: characteristic with a larger width",
    .validate = validate,
    .coarsen = pl_spectral_coarsen,
    .bytes = bytes,
    .cuts_off = true,
    .method = &(const struct pl_spectral_method){make_psi, .reads_cycle = false},
};
