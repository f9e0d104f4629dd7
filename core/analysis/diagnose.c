/* Looks for the first cause that applies: an unstable Phi, an unstable Psi, a mode that Psi gets
 * wrong, and last the stopping rule. */
#include "analysis/analysis.h"

#include "analysis/spectra.h"
#include "analysis/two_level.h"
#include "stencil/spectrum.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MANY_CYCLES = 20, FEW_CYCLES = 7 };
static const double poor_bound = 0.1, alarming_bound = 1e3, harmful_rounding = 1e-10;

struct patient {
    const struct pl_analysis *analysis;
    struct pl_spectra spectra;
    const char *strategy;
    char *message;
};

struct mode_name {
    char text[96];
};

static struct mode_name name_of(size_t k, size_t nx)
{
    struct mode_name name = {"the constant mode theta = 0"};
    if (k > 0) {
        snprintf(name.text, sizeof name.text, "the mode theta = %.4g (wavelength %.4g cells)",
                 pl_mode_theta(k, nx), (double)nx / (double)k);
    }
    return name;
}

static const char *cure_for(const char *strategy)
{
    if (strcmp(strategy, "auto") == 0) {
        return "a smaller target_bound, or fewer levels";
    }
    if (strcmp(strategy, "rediscretize") == 0) {
        return "coarse: auto, a smaller m, or an implicit coarse_scheme for an explicit scheme";
    }
    if (strcmp(strategy, "truncate") == 0 || strstr(strategy, "-fit") != NULL) {
        return "coarse: auto, or pattern: characteristic with a larger width";
    }
    return "coarse: auto";
}

/* Unstable means that some mode at least doubles over the level's steps. */
static bool blame_instability(const struct patient *patient, size_t level)
{
    const struct pl_analysis *analysis = patient->analysis;
    const size_t k = pl_largest_mode(patient->spectra.levels[level], analysis->nx);
    const double modulus = cabs(patient->spectra.levels[level][k]);
    if (pow(modulus, (double)analysis->grid->steps[level]) < 2) {
        return false;
    }
    if (level == 0) {
        pl_message_add(patient->message,
                       "Phi itself is unstable: |lambda| = %.6g for %s, so the solution grows. "
                       "Try %s.",
                       modulus, name_of(k, analysis->nx).text,
                       k > 0 ? "a smaller cfl, or an implicit scheme"
                             : "a smaller nt, or another reaction");
    } else {
        pl_message_add(patient->message,
                       "Psi on level %zu is unstable: |mu| = %.6g for %s. Try %s.", level, modulus,
                       name_of(k, analysis->nx).text, cure_for(patient->strategy));
    }
    return true;
}

static bool blame_misfit(const struct patient *patient)
{
    const struct pl_analysis *analysis = patient->analysis;
    double worst = 0;
    size_t level = 0;
    size_t mode = 0;
    for (size_t l = 0; l + 1 < analysis->grid->levels; l++) {
        for (size_t k = 0; k < pl_mode_count(analysis->nx); k++) {
            const double bound = pl_spectra_bound(analysis, &patient->spectra, l, k);
            if (bound > worst) {
                worst = bound;
                level = l;
                mode = k;
            }
        }
    }
    if (worst < poor_bound) {
        return false;
    }
    const double complex mu = patient->spectra.levels[level + 1][mode];
    const double complex ideal =
        pl_complex_power(patient->spectra.levels[level][mode], analysis->grid->m[level]);
    const bool weighted = pl_two_level_make(analysis, level).relaxation_weight != 1;
    const double phase_error = fabs(carg(mu * conj(ideal))) * sqrt(cabs(mu) * cabs(ideal));
    const char *fault = cabs(mu) < cabs(ideal) ? "damps it too much" : "damps it too little";
    pl_message_add(
        patient->message, "The worst is %s, with the bound %.3g: Psi on level %zu %s. Try %s%s.",
        name_of(mode, analysis->nx).text, worst, level + 1,
        phase_error > fabs(cabs(mu) - cabs(ideal)) ? "moves it at the wrong speed" : fault,
        weighted ? "relaxation_weight: 1, " : "", cure_for(patient->strategy));
    return true;
}

static bool explain(struct patient *patient, struct pl_ending ending, struct pl_error *error)
{
    if (!pl_spectra_make(patient->analysis, &patient->spectra, error)) {
        return false;
    }
    bool found = false;
    for (size_t level = 0; !found && level < patient->analysis->grid->levels; level++) {
        found = blame_instability(patient, level);
    }
    if (!found && !blame_misfit(patient)) {
        pl_message_add(patient->message, "Psi matches Phi^m well on the periodic grid; %s.",
                       ending.outcome == PL_MAX_ITERATIONS
                           ? "raise max_iterations, or the tolerance if the residual has stalled "
                             "at rounding"
                           : "try fewer levels, periodic boundaries or relaxation_weight: 1");
    }
    pl_spectra_free(&patient->spectra);
    return true;
}

/* Whether the cycles were as many as make any Psi exact. */
static bool swept_through(const struct pl_analysis *analysis, size_t iterations)
{
    return !analysis->time_periodic && analysis->grid->levels > 1 && iterations > FEW_CYCLES &&
           iterations * (analysis->method->c_relaxations + 1) >= analysis->grid->steps[1];
}

/* The residual that Psi's growth makes of rounding errors, relative to the solution. */
static double grown_rounding(const struct pl_analysis *analysis,
                             const struct pl_estimates *estimates)
{
    double growth = 1;
    for (size_t k = 0; analysis->grid->levels > 1 && k < estimates->count; k++) {
        const struct pl_two_level cycle = pl_two_level_make(analysis, 0);
        const struct pl_mode *mode = &estimates->modes[k];
        growth = fmax(
            growth, pl_excess_growth(&cycle, pow(mode->abs_lambda, (double)cycle.m), mode->abs_mu));
    }
    return DBL_EPSILON * growth;
}

bool pl_diagnose_stall(const struct pl_history *history, const double *initial, size_t points,
                       size_t nt, char *message)
{
    double square = 0;
    for (size_t j = 0; j < points; j++) {
        square += initial[j] * initial[j];
    }
    const double rounding = 100 * DBL_EPSILON * sqrt(square * (double)nt);
    const double last = history->residuals[history->iterations];
    size_t needed = 0;
    while (needed < history->iterations && history->residuals[needed] > rounding) {
        needed++;
    }
    /* Far below rounding, the cycles have stepped through time and repeat their own bits. */
    if (history->outcome == PL_CONVERGED && last < rounding / 1000 &&
        history->iterations > needed + FEW_CYCLES) {
        pl_message_add(
            message,
            "The residual had fallen to rounding, %.2g, after %zu cycles; the others only stepped "
            "through time, since the tolerance asks for less. Try absolute_tolerance: %.0e.",
            history->residuals[needed], needed, 10 * history->residuals[needed]);
        return true;
    }
    if (history->outcome != PL_MAX_ITERATIONS || last > rounding) {
        return false;
    }
    pl_message_add(
        message,
        "The residual has fallen to rounding, %.2g, but the tolerance asks for less, since "
        "it is relative to the guess's residual of %.2g. Try absolute_tolerance: %.0e.",
        last, history->residuals[0], 10 * last);
    return true;
}

bool pl_diagnose(const struct pl_analysis *analysis, const struct pl_estimates *estimates,
                 const char *strategy, struct pl_ending ending, char *message,
                 struct pl_error *error)
{
    if (ending.outcome == PL_DIVERGED) {
        pl_message_add(message, "The iteration diverges.");
    } else if (ending.outcome != PL_CONVERGED) {
        pl_message_add(message, "No convergence in %zu cycles.", ending.iterations);
    } else if (swept_through(analysis, ending.iterations) && !(estimates->bound < poor_bound)) {
        pl_message_add(message, "It ends only because %zu cycles step through all of time.",
                       ending.iterations);
    } else if (ending.iterations > MANY_CYCLES) {
        pl_message_add(message, "Convergence is poor.");
    } else if (ending.iterations > FEW_CYCLES &&
               pow(estimates->bound, (double)ending.iterations / 2) < analysis->method->tolerance &&
               estimates->bound < poor_bound) {
        pl_message_add(message, "It takes over twice the cycles that the bound allows.");
    } else if (estimates->bound > alarming_bound) {
        pl_message_add(message, "It converges, but some errors could grow %.3g times in a cycle.",
                       estimates->bound);
    } else if (grown_rounding(analysis, estimates) > harmful_rounding) {
        pl_message_add(message,
                       "Rounding errors, which the estimates leave out, can grow to %.2g times the "
                       "solution and keep a solve from converging.",
                       grown_rounding(analysis, estimates));
    } else {
        return true;
    }
    if (analysis->operators == NULL) {
        pl_message_add(message, "The scheme is not circulant, so no mode can be named. Try a "
                                "smaller m or cfl, fewer levels, or an implicit coarse_scheme.");
        return true;
    }
    return explain(
        &(struct patient){.analysis = analysis, .strategy = strategy, .message = message}, ending,
        error);
}
