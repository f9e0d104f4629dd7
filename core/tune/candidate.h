/* A parallel solve that may be printed, and how it earns the trust to be. */
#ifndef PINTLAB_TUNE_CANDIDATE_H
#define PINTLAB_TUNE_CANDIDATE_H

#include "solver/forecast.h"
#include "tune/choice.h"

/* What shows that its tolerance secures the error. */
enum pl_assurance { PL_UNCHECKED, PL_BY_WHOLE_RUN, PL_BY_FIRST_INTERVALS };

struct pl_candidate {
    struct pl_choice choice;
    double factor; /* as for pl_forecast_request */
    bool is_exact; /* likewise */
    struct pl_forecast forecast;
    enum pl_assurance assurance;
};

enum { PL_MAX_CANDIDATES = 128 };

struct pl_candidates {
    size_t count;
    struct pl_candidate all[PL_MAX_CANDIDATES];
};

/* A ratio must be below this to be worth printing: the forecast's own error is about a tenth. */
#define PL_USEFUL_RATIO 0.9

/* Its forecast over that of sequential stepping, which was timed beside it. */
static inline double pl_candidate_ratio(const struct pl_candidate *candidate)
{
    return candidate->forecast.seconds / candidate->forecast.sequential_seconds;
}

/* Makes its forecast, which is pl_no_forecast if its choice does not suit the problem. */
bool pl_candidate_forecast(const struct pl_tune_request *request, struct pl_candidate *candidate,
                           bool is_final, struct pl_error *error);

struct pl_selection {
    struct pl_candidate best; /* checked, or else not useful; it may have pl_no_forecast */
    /* The shortest trial of the whole run that a useful candidate needed and did not get; or 0. */
    double lacking_seconds;
    size_t failures; /* the candidates that got such a trial and failed it */
};

/* Checks the fastest candidate, which corrects its forecast or drops it, until the fastest is one
 * that has been checked. `is_uniform`: the step is linear, and the same at every time. */
bool pl_candidates_check(const struct pl_tune_request *request, bool is_uniform,
                         struct pl_candidates *candidates, struct pl_selection *selection,
                         struct pl_error *error);

#endif
