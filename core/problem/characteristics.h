/* The exact solution without diffusion, for any speed and source, along the characteristics. */
#ifndef PINTLAB_PROBLEM_CHARACTERISTICS_H
#define PINTLAB_PROBLEM_CHARACTERISTICS_H

#include "problem/problem.h"

/* The values at time t, to about 1e-10. They are not `known` where following the characteristics
 * that well would cost more than the run, as when they meet many jumps of the speed; nor
 * where jumps lie too close together to tell how the conservative form compresses. */
bool pl_characteristics_solution(const struct pl_problem *problem, double t, double *values,
                                 bool *known, struct pl_error *error);

#endif
