#ifndef PINTLAB_TUNE_SEARCH_H
#define PINTLAB_TUNE_SEARCH_H

#include "tune/candidate.h"

/* Forecasts parallel solves of this problem for about two seconds, and lists each once. */
bool pl_tune_search(const struct pl_tune_request *request, const struct pl_discretization *fine,
                    struct pl_candidates *candidates, struct pl_error *error);

/* The target_bound to try after `target`, in a search that began at `first`; or 0 for none. */
double pl_looser_target(double first, double target);

#endif
