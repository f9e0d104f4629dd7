/* The CFL number up to which a scheme is stable. */
#ifndef PINTLAB_SCHEME_CFL_LIMIT_H
#define PINTLAB_SCHEME_CFL_LIMIT_H

#include "problem/problem.h"

/* As pl_scheme_cfl_limit. */
bool pl_cfl_limit(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                  double *limit, struct pl_error *error);

/* For a speed that is a formula: the run's largest CFL number, its place and time, and the limit at
 * that speed. If the longest step comes nearer to its own limit, these are taken within that step.
 */
struct pl_cfl_peak {
    double cfl, limit, x[PL_MAX_DIMENSIONS], t;
};
bool pl_cfl_peak(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                 struct pl_cfl_peak *peak, struct pl_error *error);

#endif
