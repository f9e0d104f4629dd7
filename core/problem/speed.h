/* What follows from a speed that is a formula: how large it gets, and where the flow enters. */
#ifndef PINTLAB_PROBLEM_SPEED_H
#define PINTLAB_PROBLEM_SPEED_H

#include "base/number.h"
#include "problem/coefficient.h"

/* A formula for each component of the problem's velocity, constant or not. */
struct pl_velocity_text {
    const char *formulas[PL_MAX_DIMENSIONS]; /* these may point into `numbers` */
    struct pl_number_text numbers[PL_MAX_DIMENSIONS];
};

void pl_velocity_text(const struct pl_problem *problem, struct pl_velocity_text *text);

/* The problem's speed, constant or not. `grid` is as for pl_coefficient_create. */
struct pl_coefficient *pl_speed_create(const struct pl_problem *problem, const struct pl_grid *grid,
                                       struct pl_error *error);

/* The largest |a| on a line at time t. A grid of over 2^22 points is sampled at that many, and
 * searched in full only around the samples' local maxima. */
bool pl_largest_speed(const char *formula, const struct pl_grid *grid, double t, double *largest,
                      struct pl_error *error);

/* The largest |a| that a step of dt from `start` meets, in a sample of places anywhere in the
 * grid's domain.
 */
bool pl_speed_in_step(const char *formula, const struct pl_grid *grid, double start, double dt,
                      double *largest, struct pl_error *error);

struct pl_peak {
    double size, x[PL_MAX_DIMENSIONS], t;
    double velocity[PL_MAX_DIMENSIONS]; /* from pl_velocity_peak: its components there */
    double step;                        /* the longer of the steps before and after t */
};

/* Where a formula's modulus times the step is largest, among the grid points and time points of a
 * run, or `samples` of them, evenly spread, if there are more. Fails where it is not finite. */
bool pl_formula_peak(const char *key, const char *formula, const struct pl_problem *problem,
                     size_t samples, struct pl_peak *peak, struct pl_error *error);

/* The same for pl_cfl_speed of the problem's velocity. */
bool pl_velocity_peak(const struct pl_problem *problem, size_t samples, struct pl_peak *peak,
                      struct pl_error *error);

/* |a| + |b| dx/dy, so that a step's CFL number is dt/dx times this. */
double pl_cfl_speed(const struct pl_grid *grid, const double velocity[PL_MAX_DIMENSIONS]);

/* With inflow: 1 if the flow enters at the lower end of x, and -1 if at the upper end. Fails if it
 * never enters, or if pl_flow_check fails at one of a thousand times of the run. */
bool pl_flow_direction(const struct pl_problem *problem, int *direction, struct pl_error *error);

/* Fails if at time t the flow leaves at the inflow end, or enters at the other. */
bool pl_flow_check(const struct pl_problem *problem, struct pl_coefficient *speed, int direction,
                   double t, struct pl_error *error);

#endif
