/* What is wrong with a solve, why, and what to try. A message says only what was established, and
 * offers only the cures that apply to the run. */
#ifndef PINTLAB_DIAGNOSIS_DIAGNOSIS_H
#define PINTLAB_DIAGNOSIS_DIAGNOSIS_H

#include "analysis/analysis.h"
#include "base/messages.h"

/* What shows that something is wrong. The first that applies is reported. */
enum pl_symptom {
    PL_SYMPTOM_NONE,
    PL_SYMPTOM_DIVERGED,
    PL_SYMPTOM_AMPLIFIED_ROUNDING,
    PL_SYMPTOM_NOT_CONVERGED,
    PL_SYMPTOM_STEPPED_THROUGH,
    PL_SYMPTOM_MANY_CYCLES,
    PL_SYMPTOM_ROUNDING_FLOOR,
    PL_SYMPTOM_SLOWER_THAN_BOUND,
    PL_SYMPTOM_LARGE_BOUND,
    PL_SYMPTOM_GROWING_ROUNDING,
    PL_SYMPTOM_COUNT
};

/* What brings a symptom about. Again the first that applies is reported. */
enum pl_cause {
    PL_CAUSE_NONE,
    PL_CAUSE_UNSTABLE_PHI,
    PL_CAUSE_GUESS_NOT_FINITE,
    PL_CAUSE_GROWING_EQUATION,
    PL_CAUSE_TOLERANCE_BELOW_ROUNDING,
    PL_CAUSE_TOO_FEW_CYCLES,
    PL_CAUSE_DAMPED,
    PL_CAUSE_FINE_STEP,
    PL_CAUSE_UNSTABLE_PSI,
    PL_CAUSE_POOR_FIT,
    PL_CAUSE_FEW_INTERVALS,
    PL_CAUSE_BOUNDARY,
    PL_CAUSE_UNKNOWN,
    PL_CAUSE_COUNT
};

/* Why a solve that converged is far from the sequential solution. */
enum pl_inaccuracy {
    PL_INACCURACY_NONE,
    PL_INACCURACY_UNSTABLE_PHI,
    PL_INACCURACY_SMALL_PART,
    PL_INACCURACY_WEAK_DAMPING,
    PL_INACCURACY_OWN_STEP,
    PL_INACCURACY_LARGE_GUESS,
    PL_INACCURACY_RESIDUAL,
    PL_INACCURACY_COUNT
};

struct pl_diagnosis {
    enum pl_symptom symptom;
    enum pl_cause cause;
    size_t level, mode; /* of the stepper at fault, where the cause names one */
    unsigned cures;     /* bit c is set if the cure c was offered */
    enum pl_inaccuracy inaccuracy;
};

/* In the order in which a message lists them. */
enum pl_cure {
    PL_CURE_MORE_CYCLES,
    PL_CURE_NO_WEIGHT,
    PL_CURE_OTHER_STRATEGY,
    PL_CURE_STRATEGY_KEYS,
    PL_CURE_SMALLER_M,
    PL_CURE_FEWER_LEVELS,
    PL_CURE_SMALLER_STEP,
    PL_CURE_IMPLICIT_COARSE_SCHEME,
    PL_CURE_IMPLICIT_SCHEME,
    PL_CURE_OTHER_SCHEME,
    PL_CURE_LONGER_TIME,
    PL_CURE_ABSOLUTE_TOLERANCE,
    PL_CURE_SMALLER_TOLERANCE,
    PL_CURE_MORE_DAMPING,
    PL_CURE_NESTED_GUESS,
    PL_CURE_COARSE_GRID_GUESS,
    PL_CURE_SHORTER_TIME,
    PL_CURE_ZERO_GUESS,
    PL_CURE_OTHER_UNITS,
    PL_CURE_PLUGIN_CHECK,
    PL_CURE_COUNT
};

enum pl_part { PL_PART_WHOLE, PL_PART_COMPONENT, PL_PART_VALUE };

/* How far a part of the state is from sequential stepping, at worst over time. */
struct pl_part_error {
    enum pl_part part;
    size_t index;
    double error;
    double size, whole_size; /* the sequential solution's largest value in that part, and in all */
};

/* A solve, or its prediction. */
struct pl_evidence {
    struct pl_analysis analysis;
    const struct pl_estimates *estimates;
    struct pl_ending ending;

    double reaction_per_step; /* reaction times dt */
    double cfl_limit;         /* NaN if it is not known */
    bool is_over_cfl_limit;
    bool has_unstable_caveat; /* also set where a comparison saw the solution grow */
    bool has_inflow, is_time_periodic;
    bool has_own_step; /* a plugin's, which pintlab has not made */

    bool is_rediscretized;      /* Psi is a scheme's longer step */
    bool follows_iterate;       /* Psi is the Jacobian at the iterate */
    const char *strategy_cure;  /* what to try with the strategy's own keys; or NULL */
    const char *other_strategy; /* one to recommend that serves this run; or NULL */
    bool other_needs_guess;     /* other_strategy needs guess: coarse-grid, which is not set */
    bool coarse_grid_fails;     /* guess: coarse-grid was tried, and is no cure */

    struct pl_part_error worst; /* after a comparison */
};

/* Where there is a symptom, adds one entry: the symptom, its cause and what to try.
 * Works without operators too. */
bool pl_diagnose(const struct pl_evidence *evidence, struct pl_diagnosis *result,
                 struct pl_messages *messages, struct pl_error *error);

/* The same for a solve that has proved inaccurate. Adds to `result`. */
void pl_diagnose_inaccuracy(const struct pl_evidence *evidence, struct pl_diagnosis *result,
                            struct pl_messages *messages);

/* Whether the CFL number is over the scheme's limit, or a mode grows as the equation's do not. */
bool pl_phi_is_unstable(const struct pl_evidence *evidence);

#endif
