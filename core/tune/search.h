#ifndef PINTLAB_TUNE_SEARCH_H
#define PINTLAB_TUNE_SEARCH_H

#include "solver/forecast.h"
#include "tune/choice.h"

struct pl_candidate {
    struct pl_choice choice;
    struct pl_forecast forecast;
};

/* Its forecast over that of sequential stepping, which was timed beside it. */
static inline double pl_candidate_ratio(const struct pl_candidate *candidate)
{
    return candidate->forecast.seconds / candidate->forecast.sequential_seconds;
}

/* The fastest parallel solve of this problem that it finds; its seconds are INFINITY if none. */
bool pl_tune_search(const struct pl_tune_request *request, const struct pl_settings *problem,
                    struct pl_candidate *best, struct pl_error *error);

#endif
