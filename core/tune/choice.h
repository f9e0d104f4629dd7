/* One setting of the solver's keys, and the experiment that it makes of the user's problem. */
#ifndef PINTLAB_TUNE_CHOICE_H
#define PINTLAB_TUNE_CHOICE_H

#include "tune/tune.h"

struct pl_choice {
    const struct pl_strategy *strategy; /* NULL for sequential stepping */
    double target;                      /* for the strategy's bound_key; 0 where it has none */
    size_t m;
    size_t deeper_m; /* below level 1, on as many levels as fit; 0 for two levels */
    bool relaxes_c;  /* FCF, or else F */
    double tolerance;
};

/* A sweep of one run, not yet validated. `threads` is left out if it is 0. */
struct pl_sweep *pl_choice_sweep(const struct pl_tune_request *request,
                                 const struct pl_choice *choice, size_t threads,
                                 struct pl_error *error);

/* That sweep, validated, with its run. */
struct pl_choice_run {
    struct pl_sweep *sweep;
    struct pl_settings *settings;
};

/* Close the run even where this fails. */
bool pl_choice_open(const struct pl_tune_request *request, const struct pl_choice *choice,
                    size_t threads, struct pl_choice_run *run, struct pl_error *error);
void pl_choice_close(struct pl_choice_run *run);

#endif
