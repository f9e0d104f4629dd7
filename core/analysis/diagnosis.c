/* Two tables, of symptoms and of causes. A row is a function that tests for one and, if it applies,
 * adds its sentence to the message. */
#include "analysis/diagnosis.h"

#include "analysis/spectra.h"
#include "analysis/two_level.h"
#include "stencil/spectrum.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

enum { MANY_CYCLES = 20, FEW_CYCLES = 7 };
static const double poor_bound = 0.1, large_bound = 1e3, harmful_rounding = 1e-10;

struct examination {
    const struct pl_evidence *run;
    struct pl_spectra spectra; /* only for the causes, and only of circulant levels */
    struct pl_diagnosis *result;
    char *message;
};

typedef bool test(const struct examination *exam);

/* Adds the sentence if the condition holds, and is that condition. */
#define REPORT_IF(exam, condition, ...)                                                            \
    ((condition) && (pl_message_add((exam)->message, __VA_ARGS__), true))

/* The residual that rounding leaves if every state is as large as the initial one. */
static double rounding_residual(const struct pl_evidence *run)
{
    double square = 0;
    for (size_t j = 0; j < run->points; j++) {
        square += run->initial[j] * run->initial[j];
    }
    return 100 * DBL_EPSILON * sqrt(square * (double)run->analysis->grid->steps[0]);
}

/* Far below rounding, the cycles have stepped through time and repeat their own bits. */
static bool stepped_past_rounding(const struct examination *exam)
{
    const struct pl_evidence *run = exam->run;
    if (run->residuals == NULL || run->ending.outcome != PL_CONVERGED) {
        return false;
    }
    const double rounding = rounding_residual(run);
    const size_t cycles = run->ending.iterations;
    size_t needed = 0;
    while (needed < cycles && run->residuals[needed] > rounding) {
        needed++;
    }
    return REPORT_IF(
        exam, run->residuals[cycles] < rounding / 1000 && cycles > needed + FEW_CYCLES,
        "The residual had fallen to rounding, %.2g, after %zu cycles; the others only stepped "
        "through time, since the tolerance asks for less. Try absolute_tolerance: %.0e.",
        run->residuals[needed], needed, 10 * run->residuals[needed]);
}

static bool stalled_at_rounding(const struct examination *exam)
{
    const struct pl_evidence *run = exam->run;
    if (run->residuals == NULL || run->ending.outcome != PL_MAX_ITERATIONS) {
        return false;
    }
    const double last = run->residuals[run->ending.iterations];
    return REPORT_IF(
        exam, last <= rounding_residual(run),
        "The residual has fallen to rounding, %.2g, but the tolerance asks for less, since "
        "it is relative to the guess's residual of %.2g. Try absolute_tolerance: %.0e.",
        last, run->residuals[0], 10 * last);
}

static bool diverged(const struct examination *exam)
{
    return REPORT_IF(exam, exam->run->ending.outcome == PL_DIVERGED, "The iteration diverges.");
}

static bool not_converged(const struct examination *exam)
{
    const struct pl_ending *ending = &exam->run->ending;
    return REPORT_IF(exam, ending->outcome != PL_CONVERGED, "No convergence in %zu cycles.",
                     ending->iterations);
}

/* The cycles were as many as make any Psi exact. */
static bool stepped_through(const struct examination *exam)
{
    const struct pl_analysis *analysis = exam->run->analysis;
    const size_t cycles = exam->run->ending.iterations;
    if (analysis->time_periodic || analysis->grid->levels == 1 || cycles <= FEW_CYCLES ||
        exam->run->estimates->bound < poor_bound) {
        return false;
    }
    const size_t exact = cycles * (pl_two_level_make(analysis, 0).c_relaxations + 1);
    return REPORT_IF(exam, exact >= analysis->grid->steps[1],
                     "It ends only because %zu cycles step through all of time.", cycles);
}

static bool many_cycles(const struct examination *exam)
{
    return REPORT_IF(exam, exam->run->ending.iterations > MANY_CYCLES, "Convergence is poor.");
}

static bool slower_than_bound(const struct examination *exam)
{
    const size_t cycles = exam->run->ending.iterations;
    const double bound = exam->run->estimates->bound;
    return REPORT_IF(exam,
                     cycles > FEW_CYCLES && bound < poor_bound &&
                         pow(bound, (double)cycles / 2) < exam->run->analysis->method->tolerance,
                     "It takes over twice the cycles that the bound allows.");
}

static bool bound_is_large(const struct examination *exam)
{
    const double bound = exam->run->estimates->bound;
    return REPORT_IF(exam, bound > large_bound,
                     "It converges, but some errors could grow %.3g times in a cycle.", bound);
}

static bool rounding_grows(const struct examination *exam)
{
    const struct pl_estimates *estimates = exam->run->estimates;
    if (exam->run->analysis->grid->levels == 1) {
        return false;
    }
    const struct pl_two_level cycle = pl_two_level_make(exam->run->analysis, 0);
    double growth = 1;
    for (size_t k = 0; k < estimates->count; k++) {
        const double abs_ideal = pow(estimates->columns[PL_MODES_ABS_LAMBDA][k], (double)cycle.m);
        growth = fmax(growth,
                      pl_excess_growth(&cycle, abs_ideal, estimates->columns[PL_MODES_ABS_MU][k]));
    }
    return REPORT_IF(exam, DBL_EPSILON * growth > harmful_rounding,
                     "Rounding errors, which the estimates leave out, can grow to %.2g times the "
                     "solution and keep a solve from converging.",
                     DBL_EPSILON * growth);
}

static test *const symptoms[PL_SYMPTOM_COUNT] = {
    [PL_SYMPTOM_STEPPED_PAST_ROUNDING] = stepped_past_rounding,
    [PL_SYMPTOM_STALLED_AT_ROUNDING] = stalled_at_rounding,
    [PL_SYMPTOM_DIVERGED] = diverged,
    [PL_SYMPTOM_NOT_CONVERGED] = not_converged,
    [PL_SYMPTOM_STEPPED_THROUGH] = stepped_through,
    [PL_SYMPTOM_MANY_CYCLES] = many_cycles,
    [PL_SYMPTOM_SLOWER_THAN_BOUND] = slower_than_bound,
    [PL_SYMPTOM_LARGE_BOUND] = bound_is_large,
    [PL_SYMPTOM_GROWING_ROUNDING] = rounding_grows,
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

/* The symptom's own sentence says it all. */
static bool tolerance_below_rounding(const struct examination *exam)
{
    return exam->result->symptom <= PL_SYMPTOM_STALLED_AT_ROUNDING;
}

static bool not_circulant(const struct examination *exam)
{
    return REPORT_IF(exam, exam->spectra.levels[0] == NULL,
                     "The scheme is not circulant, so no mode can be named. Try a smaller m or "
                     "cfl, fewer levels, or an implicit coarse_scheme.");
}

/* Unstable means that some mode at least doubles over the level's steps. */
static bool find_unstable_mode(const struct examination *exam, size_t level, double *modulus)
{
    const struct pl_analysis *analysis = exam->run->analysis;
    const size_t mode = pl_largest_mode(exam->spectra.levels[level], analysis->nx);
    *modulus = cabs(exam->spectra.levels[level][mode]);
    if (pow(*modulus, (double)analysis->grid->steps[level]) < 2) {
        return false;
    }
    exam->result->level = level;
    exam->result->mode = mode;
    return true;
}

static bool unstable_phi(const struct examination *exam)
{
    double modulus;
    return REPORT_IF(
        exam, find_unstable_mode(exam, 0, &modulus),
        "Phi itself is unstable: |lambda| = %.6g for %s, so the solution grows. Try %s.", modulus,
        name_of(exam->result->mode, exam->run->analysis->nx).text,
        exam->result->mode > 0 ? "a smaller cfl, or an implicit scheme"
                               : "a smaller nt, or another reaction");
}

static bool unstable_psi(const struct examination *exam)
{
    const struct pl_analysis *analysis = exam->run->analysis;
    double modulus = 0;
    size_t level = 1;
    while (level < analysis->grid->levels && !find_unstable_mode(exam, level, &modulus)) {
        level++;
    }
    return REPORT_IF(exam, level < analysis->grid->levels,
                     "Psi on level %zu is unstable: |mu| = %.6g for %s. Try %s.", level, modulus,
                     name_of(exam->result->mode, analysis->nx).text, exam->run->cure);
}

static bool poor_fit(const struct examination *exam)
{
    const struct pl_analysis *analysis = exam->run->analysis;
    double worst = 0;
    size_t level = 0;
    size_t mode = 0;
    for (size_t l = 0; l + 1 < analysis->grid->levels; l++) {
        for (size_t k = 0; k < pl_mode_count(analysis->nx); k++) {
            const double bound = pl_spectra_bound(analysis, &exam->spectra, l, k);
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
    exam->result->level = level + 1;
    exam->result->mode = mode;
    const struct pl_two_level cycle = pl_two_level_make(analysis, level);
    const double complex mu = exam->spectra.levels[level + 1][mode];
    const double complex ideal = pl_complex_power(exam->spectra.levels[level][mode], cycle.m);
    const double phase_error = fabs(carg(mu * conj(ideal))) * sqrt(cabs(mu) * cabs(ideal));
    const char *fault = cabs(mu) < cabs(ideal) ? "damps it too much" : "damps it too little";
    pl_message_add(
        exam->message, "The worst is %s, with the bound %.3g: Psi on level %zu %s. Try %s%s.",
        name_of(mode, analysis->nx).text, worst, level + 1,
        phase_error > fabs(cabs(mu) - cabs(ideal)) ? "moves it at the wrong speed" : fault,
        cycle.relaxation_weight != 1 ? "relaxation_weight: 1, " : "", exam->run->cure);
    return true;
}

static bool too_few_cycles(const struct examination *exam)
{
    return REPORT_IF(exam, exam->run->ending.outcome == PL_MAX_ITERATIONS,
                     "Psi matches Phi^m well on the periodic grid; raise max_iterations, or the "
                     "tolerance if the residual has stalled at rounding.");
}

static bool outside_analysis(const struct examination *exam)
{
    return REPORT_IF(exam, true,
                     "Psi matches Phi^m well on the periodic grid; try fewer levels, periodic "
                     "boundaries or relaxation_weight: 1.");
}

static test *const causes[PL_CAUSE_COUNT] = {
    [PL_CAUSE_TOLERANCE_BELOW_ROUNDING] = tolerance_below_rounding,
    [PL_CAUSE_NOT_CIRCULANT] = not_circulant,
    [PL_CAUSE_UNSTABLE_PHI] = unstable_phi,
    [PL_CAUSE_UNSTABLE_PSI] = unstable_psi,
    [PL_CAUSE_POOR_FIT] = poor_fit,
    [PL_CAUSE_TOO_FEW_CYCLES] = too_few_cycles,
    [PL_CAUSE_OUTSIDE_ANALYSIS] = outside_analysis,
};

/* The first row that applies; 0 if none does. */
static size_t first_of(test *const *table, size_t count, const struct examination *exam)
{
    for (size_t row = 1; row < count; row++) {
        if (table[row](exam)) {
            return row;
        }
    }
    return 0;
}

bool pl_diagnose(const struct pl_evidence *evidence, struct pl_diagnosis *result, char *message,
                 struct pl_error *error)
{
    struct examination exam = {.run = evidence, .result = result};
    exam.message = message;
    *result = (struct pl_diagnosis){0};
    result->symptom = (enum pl_symptom)first_of(symptoms, PL_SYMPTOM_COUNT, &exam);
    if (result->symptom == PL_SYMPTOM_NONE) {
        return true;
    }
    if (evidence->estimates->count > 0 &&
        !pl_spectra_make(evidence->analysis, &exam.spectra, error)) {
        return false;
    }
    result->cause = (enum pl_cause)first_of(causes, PL_CAUSE_COUNT, &exam);
    pl_spectra_free(&exam.spectra);
    return true;
}
