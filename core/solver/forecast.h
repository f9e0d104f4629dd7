/* How long a solve would take to come within an error of sequential stepping, from building its Psi
 * and solving its first few intervals. The run must have the nested guess. */
#ifndef PINTLAB_SOLVER_FORECAST_H
#define PINTLAB_SOLVER_FORECAST_H

#include "experiment/settings.h"

#include <math.h>

struct pl_forecast_request {
    size_t cores;
    double error;  /* in the largest norm, at any time */
    double factor; /* by which a cycle reduces the residual at least; 0 if that is not known */
    bool is_exact; /* Psi is Phi^m but for rounding */
    /* No trial of the whole run follows, so nothing may be taken on trust. For a step that is
     * linear and the same at every time, with a known `factor`. */
    bool is_final;
};

struct pl_forecast {
    double seconds; /* of set-up and solve; INFINITY if the error or the memory is out of reach */
    double setup_seconds, sequential_seconds;
    double coarse_seconds; /* the part of the solve that more cores do not shorten */
    double cycle_seconds;  /* what one more cycle would add */
    double trial_seconds;  /* of pl_try_whole_run on this machine; INFINITY if memory is short */
    size_t cycles;
    double tolerance; /* the absolute one; it assures the error only in a final forecast */
};

/* What is out of reach. Its ratio to sequential stepping is infinite. */
static const struct pl_forecast pl_no_forecast = {.seconds = INFINITY, .sequential_seconds = 1};

/* Takes a fraction of a second beside the set-up, whatever nt is; a final one also takes the
 * coarsest level's steps. Fails only if the scheme does. */
bool pl_forecast(const struct pl_settings *settings, struct pl_forecast_request request,
                 struct pl_forecast *forecast, struct pl_error *error);

#endif
