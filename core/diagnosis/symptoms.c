#include "diagnosis/examination.h"

#include "analysis/two_level.h"

#include <float.h>
#include <math.h>

enum { FEW_CYCLES = 7 };
static const double large_bound = 1e3, harmful_rounding = 1e-10;

static bool diverged(const struct pl_examination *exam)
{
    return PL_REPORT_IF(exam, exam->run->ending.outcome == PL_DIVERGED, "The iteration diverges.");
}

static bool amplified_rounding(const struct pl_examination *exam)
{
    const struct pl_ending *ending = &exam->run->ending;
    if (ending->floor != PL_FLOOR_AMPLIFIED) {
        return false;
    }
    pl_message_add(exam->message,
                   "After %zu cycles, enough to step through all of time, the residual stays at "
                   "%.2g, where exact arithmetic would leave none.",
                   ending->iterations, ending->last);
    if (ending->largest > 10 * ending->first) {
        pl_message_add(exam->message,
                       "It grew %.2g-fold on the way, and that growth amplified the rounding.",
                       ending->largest / ending->first);
    }
    return true;
}

static bool not_converged(const struct pl_examination *exam)
{
    const struct pl_ending *ending = &exam->run->ending;
    if (ending->outcome == PL_CONVERGED) {
        return false;
    }
    pl_message_add(exam->message, "No convergence in %zu cycle%s.", ending->iterations,
                   ending->iterations == 1 ? "" : "s");
    if (ending->last > 10 * ending->first) {
        pl_message_add(exam->message, "The residual grew %.2g-fold.", ending->last / ending->first);
    }
    return true;
}

static bool stepped_through(const struct pl_examination *exam)
{
    const size_t cycles = exam->run->ending.iterations;
    return PL_REPORT_IF(exam, exam->run->ending.stepped_through,
                        "It ends only because %zu %s through all of time, or nearly.", cycles,
                        cycles == 1 ? "cycle steps" : "cycles step");
}

static bool many_cycles(const struct pl_examination *exam)
{
    return PL_REPORT_IF(exam, exam->run->ending.iterations > PL_MANY_CYCLES,
                        "Convergence is poor.");
}

static bool rounding_floor(const struct pl_examination *exam)
{
    const struct pl_ending *ending = &exam->run->ending;
    return PL_REPORT_IF(exam, ending->floor == PL_FLOOR_ROUNDING,
                        "It stops at the rounding floor, a residual of %.2g, where the tolerance "
                        "asks for %.2g.",
                        ending->last, ending->goal);
}

static bool slower_than_bound(const struct pl_examination *exam)
{
    const struct pl_ending *ending = &exam->run->ending;
    const double bound = exam->run->estimates->bound;
    return PL_REPORT_IF(exam,
                        ending->iterations > FEW_CYCLES && bound < PL_POOR_BOUND &&
                            pow(bound, (double)ending->iterations / 2) * ending->first <
                                ending->goal,
                        "It takes over twice the cycles that the two-level bound allows.");
}

static bool bound_is_large(const struct pl_examination *exam)
{
    const double bound = exam->run->estimates->bound;
    return PL_REPORT_IF(exam, bound > large_bound,
                        "It converges, but some errors could grow %.3g times in a cycle.", bound);
}

static bool growing_rounding(const struct pl_examination *exam)
{
    const struct pl_estimates *estimates = exam->run->estimates;
    if (exam->run->analysis.timeline->levels == 1) {
        return false;
    }
    const struct pl_two_level cycle = pl_two_level_make(&exam->run->analysis, 0);
    double growth = 1;
    for (size_t k = 0; k < estimates->count; k++) {
        const double abs_ideal = pow(estimates->columns[PL_MODES_ABS_LAMBDA][k], (double)cycle.m);
        const double abs_mu = estimates->columns[PL_MODES_ABS_MU][k];
        growth = fmax(growth, pl_excess_growth(&cycle, abs_ideal, abs_mu));
    }
    return PL_REPORT_IF(exam, DBL_EPSILON * growth > harmful_rounding,
                        "Rounding errors, which the estimates leave out, can grow to %.2g times "
                        "the solution and keep a solve from converging.",
                        DBL_EPSILON * growth);
}

pl_examination_row *const pl_symptoms[PL_SYMPTOM_COUNT] = {
    [PL_SYMPTOM_DIVERGED] = diverged,
    [PL_SYMPTOM_AMPLIFIED_ROUNDING] = amplified_rounding,
    [PL_SYMPTOM_NOT_CONVERGED] = not_converged,
    [PL_SYMPTOM_STEPPED_THROUGH] = stepped_through,
    [PL_SYMPTOM_MANY_CYCLES] = many_cycles,
    [PL_SYMPTOM_ROUNDING_FLOOR] = rounding_floor,
    [PL_SYMPTOM_SLOWER_THAN_BOUND] = slower_than_bound,
    [PL_SYMPTOM_LARGE_BOUND] = bound_is_large,
    [PL_SYMPTOM_GROWING_ROUNDING] = growing_rounding,
};
