#include "diagnosis/examination.h"

#include "analysis/two_level.h"
#include "operator/circulant/spectrum.h"

#include <math.h>
#include <stdio.h>

/* Growth over all the steps from which a stepper counts as unstable, and the equation as growing.
 */
static const double unstable_growth = 2, large_growth = 100;

static void offer(const struct pl_examination *exam, enum pl_cure cure, bool applies)
{
    exam->result->cures |= (unsigned)applies << cure;
}

static bool is_circulant(const struct pl_examination *exam)
{
    return exam->run->estimates->count > 0;
}

static bool is_explicit(const struct pl_examination *exam, size_t level)
{
    return is_circulant(exam) && pl_operator_is_explicit(&exam->run->analysis.operators[level]);
}

struct mode_name {
    char text[128];
};

static struct mode_name name_of(const struct pl_examination *exam, size_t k)
{
    const struct pl_grid *grid = exam->run->analysis.grid;
    struct mode_name name = {"the constant mode theta = 0"};
    if (k > 0) {
        snprintf(name.text, sizeof name.text, "the mode theta = %s (wavelength %.4g cells)",
                 pl_theta_text(grid, k, 4).text, pl_mode_wavelength(grid, k));
    }
    return name;
}

/* What a fine step may multiply a mode by. Without a damping reaction, the constant mode shows how
 * the scheme renders the equation's own growth. */
static double allowed_modulus(const struct pl_evidence *run)
{
    if (run->reaction_per_step > 0) {
        return 1;
    }
    return fmax(exp(-run->reaction_per_step), run->estimates->columns[PL_MODES_ABS_LAMBDA][0]);
}

static double largest_lambda(const struct pl_evidence *run)
{
    double largest = 0;
    for (size_t k = 0; k < run->estimates->count; k++) {
        largest = fmax(largest, run->estimates->columns[PL_MODES_ABS_LAMBDA][k]);
    }
    return largest;
}

static double over_all_steps(const struct pl_evidence *run, size_t level, double modulus)
{
    return pow(modulus, (double)run->analysis.timeline->steps[level]);
}

static bool phi_grows_too_much(const struct pl_evidence *run)
{
    return over_all_steps(run, 0, largest_lambda(run) / allowed_modulus(run)) >= unstable_growth;
}

bool pl_phi_is_unstable(const struct pl_evidence *run)
{
    if (run->is_over_cfl_limit || run->estimates->count == 0) {
        return run->is_over_cfl_limit;
    }
    /* Beside a growing equation, a stable scheme's other modes may grow a little faster. */
    const double rounding = 1e-9;
    return allowed_modulus(run) > 1 + rounding ? phi_grows_too_much(run)
                                               : largest_lambda(run) > 1 + rounding;
}

/* Just over its limit, Phi may grow too little to matter. */
static bool instability_matters(const struct pl_examination *exam)
{
    return is_circulant(exam) ? phi_grows_too_much(exam->run) : exam->run->is_over_cfl_limit;
}

static bool unstable_phi(const struct pl_examination *exam)
{
    if (!instability_matters(exam)) {
        return false;
    }
    const bool is_hopeless = exam->run->cfl_limit == 0;
    offer(exam, PL_CURE_SMALLER_STEP, !is_hopeless);
    offer(exam, PL_CURE_IMPLICIT_SCHEME, !is_hopeless && is_explicit(exam, 0));
    offer(exam, PL_CURE_OTHER_SCHEME, is_hopeless);
    if (!is_circulant(exam)) {
        return PL_REPORT_IF(exam, true, "Phi itself is unstable.");
    }
    exam->result->mode = pl_largest_mode(exam->spectra.levels[0], exam->run->analysis.grid);
    return PL_REPORT_IF(exam, true, "Phi itself is unstable: |lambda| = %.6g for %s.",
                        largest_lambda(exam->run), name_of(exam, exam->result->mode).text);
}

/* The coarse-grid guess is near the solution, unless errors grow much with time. */
static void offer_nearer_guess(const struct pl_examination *exam)
{
    const bool may_help =
        exam->run->analysis.method->guess != PL_GUESS_COARSE_GRID && !exam->run->coarse_grid_fails;
    offer(exam, PL_CURE_COARSE_GRID_GUESS, may_help);
    offer(exam, PL_CURE_SMALLER_STEP, !may_help);
    offer(exam, PL_CURE_SHORTER_TIME, !may_help);
}

static bool guess_not_finite(const struct pl_examination *exam)
{
    const struct pl_evidence *run = exam->run;
    if (isfinite(run->ending.first) || run->analysis.method->guess == PL_GUESS_NESTED) {
        return false;
    }
    offer(exam, PL_CURE_NESTED_GUESS, !run->follows_iterate);
    if (run->follows_iterate) {
        offer_nearer_guess(exam);
    }
    offer(exam, PL_CURE_PLUGIN_CHECK, run->has_own_step);
    return PL_REPORT_IF(exam, true, "Fine steps from the guess give values that are not finite.");
}

/* An equation that grows raises the rounding floor, and can take a residual past the ratio that
 * counts as diverged. It does not explain slow convergence. */
static bool growing_equation(const struct pl_examination *exam)
{
    const struct pl_evidence *run = exam->run;
    const enum pl_symptom symptom = exam->result->symptom;
    const double growth = over_all_steps(run, 0, exp(-run->reaction_per_step));
    return PL_REPORT_IF(exam,
                        (symptom == PL_SYMPTOM_ROUNDING_FLOOR && growth >= large_growth) ||
                            (symptom == PL_SYMPTOM_DIVERGED && growth >= PL_DIVERGED_RATIO),
                        "The equation itself grows %.2g-fold, as reaction is negative, and errors "
                        "grow with it.",
                        growth);
}

static bool tolerance_below_rounding(const struct pl_examination *exam)
{
    const struct pl_evidence *run = exam->run;
    if (exam->result->symptom == PL_SYMPTOM_ROUNDING_FLOOR) {
        return true; /* the symptom's text names this cause, which needs no cure */
    }
    const bool is_unheeded = run->ending.floor == PL_FLOOR_ROUNDING &&
                             run->ending.outcome == PL_MAX_ITERATIONS; /* with tolerance 0 */
    const bool asks_for_zero = run->ending.goal == 0 && run->ending.stepped_through;
    offer(exam, PL_CURE_ABSOLUTE_TOLERANCE, is_unheeded || asks_for_zero);
    return PL_REPORT_IF(exam, is_unheeded, "The residual has fallen to rounding, %.2g.",
                        run->ending.last) ||
           PL_REPORT_IF(exam, asks_for_zero, "The tolerances ask for a residual of 0.");
}

static bool is_falling(const struct pl_ending *ending)
{
    return ending->outcome == PL_MAX_ITERATIONS && ending->floor == PL_FLOOR_NONE &&
           ending->last_ratio < 1 && ending->last < ending->first;
}

/* At the rate of its last cycle, the run would converge within PL_MANY_CYCLES. A slower run is also
 * offered more cycles, but a later row names its cause. */
static bool too_few_cycles(const struct pl_examination *exam)
{
    const struct pl_ending *ending = &exam->run->ending;
    const double spare = PL_MANY_CYCLES - (double)ending->iterations;
    const bool has_not_begun = ending->outcome == PL_MAX_ITERATIONS && ending->iterations == 0;
    const bool is_near =
        is_falling(ending) && ending->last * pow(ending->last_ratio, spare) <= ending->goal;
    offer(exam, PL_CURE_MORE_CYCLES, has_not_begun || is_falling(ending));
    return has_not_begun || PL_REPORT_IF(exam, is_near, "The last cycle left %.2g of the residual.",
                                         ending->last_ratio);
}

static bool damped(const struct pl_examination *exam)
{
    const struct pl_damping *damping = &exam->run->ending.damping;
    if (damping->cycles == 0) {
        return false;
    }
    offer_nearer_guess(exam);
    pl_message_add(exam->message,
                   "The guess is too far from the solution for Newton's method: %zu of its "
                   "corrections made things worse, and had to be damped.",
                   damping->cycles);
    if (damping->failures > 0) {
        pl_message_add(exam->message, "After %zu of them, a step failed or overflowed.",
                       damping->failures);
    }
    return true;
}

static bool fine_step(const struct pl_examination *exam)
{
    if (exam->run->analysis.timeline->levels > 1) {
        return false;
    }
    offer(exam, PL_CURE_PLUGIN_CHECK, exam->run->has_own_step);
    return PL_REPORT_IF(exam, true, "With one level, that comes from the fine step itself.");
}

static void offer_better_psi(const struct pl_examination *exam, size_t level)
{
    const struct pl_evidence *run = exam->run;
    offer(exam, PL_CURE_OTHER_STRATEGY,
          run->other_strategy != NULL && !(run->other_needs_guess && run->coarse_grid_fails));
    offer(exam, PL_CURE_STRATEGY_KEYS, run->strategy_cure != NULL);
    offer(exam, PL_CURE_SMALLER_M,
          run->is_rediscretized && run->analysis.timeline->m[level - 1] > 2);
    offer(exam, PL_CURE_FEWER_LEVELS, level > 1);
}

static bool is_weighted(const struct pl_examination *exam, size_t level)
{
    return pl_two_level_make(&exam->run->analysis, level).relaxation_weight != 1;
}

/* Some mode grows at least twice as much as any does under Phi. */
static bool unstable_psi(const struct pl_examination *exam)
{
    const struct pl_evidence *run = exam->run;
    const double allowed = unstable_growth * over_all_steps(run, 0, fmax(largest_lambda(run), 1));
    for (size_t level = 1; is_circulant(exam) && level < run->analysis.timeline->levels; level++) {
        const size_t mode = pl_largest_mode(exam->spectra.levels[level], run->analysis.grid);
        const double modulus = cabs(exam->spectra.levels[level][mode]);
        if (over_all_steps(run, level, modulus) >= allowed) {
            exam->result->level = level;
            exam->result->mode = mode;
            offer_better_psi(exam, level);
            offer(exam, PL_CURE_IMPLICIT_COARSE_SCHEME,
                  run->is_rediscretized && is_explicit(exam, level));
            return PL_REPORT_IF(exam, true, "Psi on level %zu is unstable: |mu| = %.6g for %s.",
                                level, modulus, name_of(exam, mode).text);
        }
    }
    return false;
}

static bool poor_fit(const struct pl_examination *exam)
{
    const struct pl_analysis *analysis = &exam->run->analysis;
    double worst = 0;
    size_t level = 0;
    size_t mode = 0;
    for (size_t l = 0; l + 1 < analysis->timeline->levels; l++) {
        for (size_t k = 0; k < exam->run->estimates->count; k++) {
            const double bound = pl_spectra_bound(analysis, &exam->spectra, l, k);
            if (bound > worst) {
                worst = bound;
                level = l;
                mode = k;
            }
        }
    }
    if (worst < PL_POOR_BOUND) {
        return false;
    }
    exam->result->level = level + 1;
    exam->result->mode = mode;
    offer(exam, PL_CURE_NO_WEIGHT, is_weighted(exam, level));
    offer_better_psi(exam, level + 1);
    const double complex mu = exam->spectra.levels[level + 1][mode];
    const double complex ideal =
        pl_complex_power(exam->spectra.levels[level][mode], analysis->timeline->m[level]);
    const double phase_error = fabs(carg(mu * conj(ideal))) * sqrt(cabs(mu) * cabs(ideal));
    const char *fault = cabs(mu) < cabs(ideal) ? "damps it too much" : "damps it too little";
    return PL_REPORT_IF(exam, true, "The worst is %s, with the bound %.3g: Psi on level %zu %s.",
                        name_of(exam, mode).text, worst, level + 1,
                        phase_error > fabs(cabs(mu) - cabs(ideal)) ? "moves it at the wrong speed"
                                                                   : fault);
}

/* Even a good Psi takes about 5 cycles, so stepping through time in 5 or fewer does not blame it.
 */
static bool few_intervals(const struct pl_examination *exam)
{
    const struct pl_timeline *timeline = exam->run->analysis.timeline;
    if (exam->result->symptom != PL_SYMPTOM_STEPPED_THROUGH || exam->run->ending.iterations > 5 ||
        exam->run->ending.largest > exam->run->ending.first) {
        return false;
    }
    offer(exam, PL_CURE_SMALLER_M, timeline->m[0] > 2);
    offer(exam, PL_CURE_LONGER_TIME, true);
    return PL_REPORT_IF(exam, true, "With nt/m = %zu, there are too few intervals to show a rate.",
                        timeline->steps[1]);
}

static bool boundary(const struct pl_examination *exam)
{
    if (!is_circulant(exam) || !exam->run->has_inflow) {
        return false;
    }
    offer_better_psi(exam, exam->run->analysis.timeline->levels - 1);
    return PL_REPORT_IF(exam, true,
                        "Psi matches Phi^m well on the periodic grid, but that leaves out the "
                        "boundaries.");
}

/* Without spectra nothing is established, and there are only cures to offer. */
static bool unknown(const struct pl_examination *exam)
{
    const struct pl_evidence *run = exam->run;
    offer(exam, PL_CURE_NO_WEIGHT, is_weighted(exam, 0));
    offer_better_psi(exam, run->analysis.timeline->levels - 1);
    offer(exam, PL_CURE_SMALLER_STEP, run->is_rediscretized && !is_circulant(exam));
    if (run->follows_iterate) {
        offer_nearer_guess(exam);
    }
    offer(exam, PL_CURE_PLUGIN_CHECK,
          run->has_own_step && run->ending.floor == PL_FLOOR_AMPLIFIED &&
              run->ending.largest <= run->ending.first);
    return true;
}

pl_examination_row *const pl_causes[PL_CAUSE_COUNT] = {
    [PL_CAUSE_UNSTABLE_PHI] = unstable_phi,
    [PL_CAUSE_GUESS_NOT_FINITE] = guess_not_finite,
    [PL_CAUSE_GROWING_EQUATION] = growing_equation,
    [PL_CAUSE_TOLERANCE_BELOW_ROUNDING] = tolerance_below_rounding,
    [PL_CAUSE_TOO_FEW_CYCLES] = too_few_cycles,
    [PL_CAUSE_DAMPED] = damped,
    [PL_CAUSE_FINE_STEP] = fine_step,
    [PL_CAUSE_UNSTABLE_PSI] = unstable_psi,
    [PL_CAUSE_POOR_FIT] = poor_fit,
    [PL_CAUSE_FEW_INTERVALS] = few_intervals,
    [PL_CAUSE_BOUNDARY] = boundary,
    [PL_CAUSE_UNKNOWN] = unknown,
};

static bool inaccurate_unstable_phi(const struct pl_examination *exam)
{
    const bool has_grown = exam->run->has_unstable_caveat && !pl_phi_is_unstable(exam->run);
    return PL_REPORT_IF(exam, instability_matters(exam) || has_grown,
                        "An unstable Phi amplifies any difference between the two.");
}

static bool small_part(const struct pl_examination *exam)
{
    const struct pl_part_error *worst = &exam->run->worst;
    if (worst->size >= 0.01 * worst->whole_size) {
        return false;
    }
    offer(exam, PL_CURE_OTHER_UNITS, true);
    return PL_REPORT_IF(exam, true,
                        "The tolerance applies to the whole state, whose largest value is %.2g.",
                        worst->whole_size);
}

/* Steps that amplify nothing turn N intervals' residuals into an error of at most sqrt(N) times
 * their norm. One level leaves no residual at all. */
static bool residual_explains_error(const struct pl_evidence *run)
{
    const struct pl_timeline *timeline = run->analysis.timeline;
    return run->worst.error <=
           (timeline->levels > 1 ? sqrt((double)timeline->steps[1]) * run->ending.last : 0);
}

static bool weak_damping(const struct pl_examination *exam)
{
    const struct pl_evidence *run = exam->run;
    if (!run->is_time_periodic || residual_explains_error(run)) {
        return false;
    }
    const bool can_go_on = run->analysis.timeline->levels > 1 && run->ending.floor == PL_FLOOR_NONE;
    offer(exam, PL_CURE_SMALLER_TOLERANCE, can_go_on);
    offer(exam, PL_CURE_MORE_DAMPING, !can_go_on);
    return PL_REPORT_IF(exam, true,
                        "With weak damping, the residual of a time-periodic problem adds up over "
                        "many periods.");
}

static bool own_step(const struct pl_examination *exam)
{
    const struct pl_evidence *run = exam->run;
    const struct pl_timeline *timeline = run->analysis.timeline;
    if (!run->has_own_step || residual_explains_error(run)) {
        return false;
    }
    offer(exam, PL_CURE_PLUGIN_CHECK, true);
    offer(exam, PL_CURE_SMALLER_TOLERANCE,
          timeline->levels > 1 && run->ending.floor == PL_FLOOR_NONE);
    return PL_REPORT_IF(exam, true,
                        "The residual is too small to explain that: %sthe plugin's step does not "
                        "give the same result each time.",
                        timeline->levels > 1 ? "errors grow with time, or " : "");
}

/* The random guess has values up to 1. */
static bool large_guess(const struct pl_examination *exam)
{
    if (exam->run->analysis.method->guess != PL_GUESS_RANDOM || exam->run->worst.size > 0.01) {
        return false;
    }
    offer(exam, PL_CURE_ZERO_GUESS, true);
    return PL_REPORT_IF(exam, true,
                        "The tolerance is relative to the random guess, which is far larger.");
}

static bool residual(const struct pl_examination *exam)
{
    offer(exam, PL_CURE_SMALLER_TOLERANCE, exam->run->ending.floor == PL_FLOOR_NONE);
    return true;
}

pl_examination_row *const pl_inaccuracies[PL_INACCURACY_COUNT] = {
    [PL_INACCURACY_UNSTABLE_PHI] = inaccurate_unstable_phi,
    [PL_INACCURACY_SMALL_PART] = small_part,
    [PL_INACCURACY_WEAK_DAMPING] = weak_damping,
    [PL_INACCURACY_OWN_STEP] = own_step,
    [PL_INACCURACY_LARGE_GUESS] = large_guess,
    [PL_INACCURACY_RESIDUAL] = residual,
};
