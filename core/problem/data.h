/* A problem's initial, inflow and exact values. One expression serves one thread. */
#ifndef PINTLAB_PROBLEM_DATA_H
#define PINTLAB_PROBLEM_DATA_H

#include "plugin/initial.h"
#include "problem/problem.h"

struct pl_expression *pl_inflow_create(const struct pl_problem *problem, struct pl_error *error);

/* These fail where the value is not finite. */

bool pl_inflow_value(struct pl_expression *inflow, double t, double *value, struct pl_error *error);

/* For a constant speed: u at time t and `distance` downstream of the inflow end, by following its
 * characteristic to that end. A negative distance is outside the domain. */
bool pl_inflow_at(struct pl_expression *inflow, const struct pl_problem *problem, double distance,
                  double t, double *value, struct pl_error *error);

/* The initial value, moved for the time t at the problem's constant velocity, at the points of
 * `grid`, which need not be the problem's. */
bool pl_initial_sample(const struct pl_problem *problem, const struct pl_grid *grid, double t,
                       double *values, struct pl_error *error);

/* Where a characteristic began: x, or the grid point within `tolerance` of it. A scheme that shifts
 * exactly carries that point's value, and `initial` may jump there. */
double pl_foot(const struct pl_axis *axis, double x, double tolerance);

/* The exact solution of the problem's equation. With diffusion it is `known` only for a constant
 * velocity and no source. `threads` is as for pl_find_departures. */
bool pl_exact_solution(const struct pl_problem *problem, double t, size_t threads, double *values,
                       bool *known, struct pl_error *error);

#endif
