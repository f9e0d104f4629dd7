#include "coarse/coarse.h"

#include "base/blas.h"
#include "coarse/coarse_scheme.h"
#include "coarse/strategy.h"
#include "stencil/spectrum.h"

#include <math.h>

/* Whether lambda^m is so large that its square could overflow in a fit. */
static bool explodes(const struct pl_target *target)
{
    for (size_t k = 0; k < pl_mode_count(target->nx); k++) {
        if (!(cabs(target->ideal[k]) < 1e100)) {
            return true;
        }
    }
    return false;
}

static bool build_level(const struct pl_coarse_request *request, struct pl_operators *operators,
                        size_t level, struct pl_error *error)
{
    const struct pl_strategy *strategy = request->options->strategy;
    struct pl_operator *psi = &operators->levels[level];
    struct pl_target target;
    if (!pl_target_make(request, operators, level, &target, error)) {
        return false;
    }
    bool ok = false;
    if (strategy->source != PL_FROM_ELSEWHERE && explodes(&target)) {
        double zero = 0;
        pl_message_add(operators->message,
                       "Psi on level %zu is set to 0: the level above is so unstable that its "
                       "power %zu overflows.",
                       level, target.cycle.m);
        ok = pl_operator_make(&(struct pl_stencil){0, 1, &zero}, NULL, psi, error);
    } else {
        ok = strategy->build(&target, psi, error);
    }
    pl_target_free(&target);
    return ok;
}

bool pl_operators_build(const struct pl_coarse_request *request, struct pl_operators *result,
                        struct pl_error *error)
{
    *result = (struct pl_operators){0};
    struct pl_error reason;
    if (!pl_levels_are_circulant(request, &reason)) {
        return true;
    }
    pl_blas_use_one_thread();
    result->count = request->grid->levels;
    bool ok = pl_discretization_operator(request->fine, 1, &result->levels[0], error);
    for (size_t level = 1; ok && level < result->count; level++) {
        ok = build_level(request, result, level, error);
    }
    if (!ok) {
        pl_operators_free(result);
    }
    return ok;
}

void pl_operators_free(struct pl_operators *operators)
{
    for (size_t level = 0; level < operators->count; level++) {
        pl_operator_free(&operators->levels[level]);
    }
    operators->count = 0;
}

double pl_coarse_nonzeros(const struct pl_operators *operators)
{
    return operators->count > 1 ? (double)pl_operator_nonzeros(&operators->levels[1]) : NAN;
}

double pl_operator_complexity(const struct pl_operators *operators, const struct pl_time_grid *grid)
{
    double work[2] = {0, 0}; /* of the fine level, and of the others */
    for (size_t level = 0; level < operators->count; level++) {
        work[level > 0] +=
            (double)grid->steps[level] * (double)pl_operator_nonzeros(&operators->levels[level]);
    }
    return work[0] > 0 ? (work[0] + work[1]) / work[0] : NAN;
}

static double complex *spectrum_of(const struct pl_analysis *analysis, size_t level,
                                   struct pl_error *error)
{
    const struct pl_coarse_request *request = analysis->context;
    if (level > 0 && !request->options->strategy->is_scheme) {
        return pl_operator_spectrum(&analysis->operators[level], analysis->nx, error);
    }
    struct pl_coarse_scheme coarse;
    double complex *spectrum =
        pl_coarse_scheme_open(request, &coarse, error)
            ? pl_discretization_spectrum(level > 0 ? coarse.discretization : request->fine,
                                         request->grid->stride[level], error)
            : NULL;
    pl_coarse_scheme_close(&coarse);
    return spectrum;
}

struct pl_analysis pl_coarse_analysis(const struct pl_coarse_request *request,
                                      const struct pl_operators *operators)
{
    return (struct pl_analysis){
        .nx = pl_discretization_space(request->fine)->points,
        .grid = request->grid,
        .method = request->method,
        .operators = operators->count > 0 ? operators->levels : NULL,
        .time_periodic = pl_discretization_problem(request->fine)->time_periodic,
        .spectrum = spectrum_of,
        .context = request,
    };
}
