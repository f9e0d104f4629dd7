/* The von Neumann limit: the CFL number at which, coming from 0, some |lambda(theta)| first
 * exceeds 1. It takes all theta, so it holds on every grid with this dx. */
#ifndef PINTLAB_SCHEME_CFL_LIMIT_H
#define PINTLAB_SCHEME_CFL_LIMIT_H

#include "scheme/problem.h"

/* As pl_scheme_cfl_limit. */
bool pl_cfl_limit(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                  double *limit, struct pl_error *error);

#endif
