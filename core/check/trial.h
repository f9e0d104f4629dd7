/* A stepping plugin under test: one context, and arrays with margins on both sides, in which a
 * stray index does no harm. It must not be moved once open. */
#ifndef PINTLAB_CHECK_TRIAL_H
#define PINTLAB_CHECK_TRIAL_H

#include "check/checks.h"
#include "scheme/stepping/stepping.h"

enum pl_array { PL_U, PL_NEXT, PL_SCRATCH, PL_SPARE, PL_ARRAYS };

struct pl_trial {
    struct pl_problem problem;
    struct pl_stepping stepping;
    struct pl_context context;
    size_t points, margin;
    size_t lengths[PL_ARRAYS];
    double *arrays[PL_ARRAYS];
};

/* Sets PL_U to the initial value, with noise of that seed. */
bool pl_trial_seed(struct pl_trial *trial, uint64_t seed, struct pl_error *error);

/* From PL_U to PL_NEXT. */
bool pl_trial_step(struct pl_trial *trial, double t, struct pl_error *error);

/* Sets the plugin up afresh, for steps of this length on the same level. */
bool pl_trial_restart(struct pl_trial *trial, double dt, struct pl_error *error);

void pl_trial_fill(struct pl_trial *trial, enum pl_array array, double value);

/* For the arrays that hold one state. */
void pl_trial_copy(struct pl_trial *trial, enum pl_array from, enum pl_array to);
bool pl_trial_same_bits(const struct pl_trial *trial, enum pl_array a, enum pl_array b);

/* Runs `test` on trials of levels 0 and 1, each with a state of its own in PL_U, and then
 * again if pl_subject_add_terms adds any. */
typedef bool pl_trial_test(struct pl_trial trials[2], struct pl_error *finding);
enum pl_check_result pl_trials_run(const struct pl_subject *subject, pl_trial_test *test,
                                   const char *success, struct pl_error *finding);

#endif
