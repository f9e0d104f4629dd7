/* What is wrong with a solve, why, and what to try. */
#ifndef PINTLAB_ANALYSIS_DIAGNOSIS_H
#define PINTLAB_ANALYSIS_DIAGNOSIS_H

#include "analysis/analysis.h"

/* What shows that something is wrong. The first that applies is reported. */
enum pl_symptom {
    PL_SYMPTOM_NONE,
    PL_SYMPTOM_STEPPED_PAST_ROUNDING,
    PL_SYMPTOM_STALLED_AT_ROUNDING,
    PL_SYMPTOM_DIVERGED,
    PL_SYMPTOM_NOT_CONVERGED,
    PL_SYMPTOM_STEPPED_THROUGH,
    PL_SYMPTOM_MANY_CYCLES,
    PL_SYMPTOM_SLOWER_THAN_BOUND,
    PL_SYMPTOM_LARGE_BOUND,
    PL_SYMPTOM_GROWING_ROUNDING,
    PL_SYMPTOM_COUNT
};

/* What brings a symptom about. Again the first that applies is reported. */
enum pl_cause {
    PL_CAUSE_NONE,
    PL_CAUSE_TOLERANCE_BELOW_ROUNDING,
    PL_CAUSE_NOT_CIRCULANT,
    PL_CAUSE_UNSTABLE_PHI,
    PL_CAUSE_UNSTABLE_PSI,
    PL_CAUSE_POOR_FIT,
    PL_CAUSE_TOO_FEW_CYCLES,
    PL_CAUSE_OUTSIDE_ANALYSIS,
    PL_CAUSE_COUNT
};

struct pl_diagnosis {
    enum pl_symptom symptom;
    enum pl_cause cause;
    size_t level, mode; /* of the stepper at fault, where the cause names one */
};

/* A solve, or its prediction. */
struct pl_evidence {
    const struct pl_analysis *analysis;
    const struct pl_estimates *estimates;
    struct pl_ending ending;
    const double *residuals; /* ending.iterations + 1 of them; NULL for a prediction */
    const double *initial;   /* the `points` values at t = 0 */
    size_t points;
    const char *cure; /* what to try where Psi is at fault */
};

/* Where there is a symptom, adds it, its cause and what to try to `message`, which has room for
 * PL_MESSAGE_SIZE bytes. Works without operators too. */
bool pl_diagnose(const struct pl_evidence *evidence, struct pl_diagnosis *result, char *message,
                 struct pl_error *error);

#endif
