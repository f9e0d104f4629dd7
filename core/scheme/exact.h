/* The exact solution of u_t + speed u_x = diffusion u_xx - reaction u. */
#ifndef PINTLAB_SCHEME_EXACT_H
#define PINTLAB_SCHEME_EXACT_H

#include "scheme/problem.h"

bool pl_exact_solution(const struct pl_problem *problem, double t, double *values,
                       struct pl_error *error);

#endif
