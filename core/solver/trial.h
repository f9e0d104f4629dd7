/* What is measured to trust a solve: its distance from sequential stepping at every time point,
 * and how far its steps amplify an error. */
#ifndef PINTLAB_SOLVER_TRIAL_H
#define PINTLAB_SOLVER_TRIAL_H

#include "experiment/settings.h"

/* A safety factor: a measured error or residual must be this many times below its limit. */
#define PL_TRIAL_MARGIN 1.5

struct pl_distance {
    double error; /* the largest difference at any time point; INFINITY for a NaN */
    double size;  /* the largest Euclidean norm of sequential stepping at a C-point */
};

/* What pl_measure_distance costs for each time point: steps, and passes over a state. */
enum { PL_DISTANCE_STEPS = 2, PL_DISTANCE_PASSES = 5 };

/* Of the iterate of `system`, on one rank. */
bool pl_measure_distance(const struct pl_system *system, struct pl_mgrit *mgrit,
                         struct pl_distance *distance, struct pl_error *error);

/* For linear steps: the factor, at least 1, by which the largest value of a random state grows.
 * It takes each level's steps over one interval, and all of the coarsest level's. */
bool pl_measure_growth(const struct pl_system *system, double *growth, struct pl_error *error);

/* Whether this residual is only rounding, if states have at most the norm `size`. `is_exact`: Psi
 * is Phi^m but for rounding. */
bool pl_is_rounding(const struct pl_timeline *timeline, bool is_exact, double residual,
                    double size);

/* Rounds a tolerance down to two digits, as it is written in a file. */
double pl_two_digits(double value);

/* The seconds of that many steps from the initial value; INFINITY after a failure. */
double pl_time_sequential(const struct pl_system *system, size_t steps, struct pl_error *error);

struct pl_whole_trial_request {
    double error;       /* in the largest norm, at any time */
    bool is_exact;      /* as for pl_is_rounding */
    size_t most_cycles; /* beyond which the solve is of no use */
    bool is_timed;      /* the run is meant for this machine, so its time is measured too */
    double deadline;    /* by pl_seconds; no cycle begins after it */
};

enum pl_whole_trial_outcome { PL_TRIAL_FAILED, PL_TRIAL_PASSED, PL_TRIAL_OUT_OF_TIME };

struct pl_whole_trial {
    enum pl_whole_trial_outcome outcome;
    /* If it passed: this absolute tolerance stops the run after these cycles, within the error. */
    double tolerance;
    size_t cycles;
    /* If it passed and is timed: its set-up and solve, and sequential stepping beside them. The
     * latter is 0 if the deadline left no time for it. */
    double seconds, sequential_seconds;
};

/* Solves the whole run, which has no absolute tolerance. A run repeats to the bit on any number of
 * threads, so what holds here holds for it. A step or a set-up that fails, fails the trial. */
struct pl_whole_trial pl_try_whole_run(const struct pl_settings *settings,
                                       struct pl_whole_trial_request request);

#endif
