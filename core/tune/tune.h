/* Chooses the solver's keys that come within an error of sequential stepping soonest. */
#ifndef PINTLAB_TUNE_TUNE_H
#define PINTLAB_TUNE_TUNE_H

#include "experiment/sweep/sweep.h"

struct pl_tune_request {
    struct pl_sweep_source source; /* of one problem; its solver's keys are replaced */
    size_t cores, own_cores;       /* to tune for, and of this machine */
    double error;
    double trial_seconds; /* for trials of the whole run, all together */
};

/* An experiment file, with the forecast as a comment. Released with free(). It times trials, so
 * its choice may differ from call to call. */
char *pl_tune(const struct pl_tune_request *request, struct pl_error *error);

#endif
