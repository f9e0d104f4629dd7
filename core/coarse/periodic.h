/* The periodic solve of struct pl_system for steppers that have no spectrum. */
#ifndef PINTLAB_COARSE_PERIODIC_H
#define PINTLAB_COARSE_PERIODIC_H

#include "mgrit/system.h"
#include "scheme/discretization.h"

/* M is the derivative of the way once around the period, at the periodic state that Newton's method
 * finds from the scheme's initial value. `start` gets that state, which the stepper owns. Fails
 * where there is no single such state. Borrows the system's grid and steppers. `periods`, unless
 * NULL, gets about the norm of (I - M)^-1: for how many periods the most lasting error stays. */
struct pl_stepper *pl_periodic_solve_by_stepping(const struct pl_system *system,
                                                 const struct pl_discretization *fine,
                                                 const double **start, double *periods,
                                                 struct pl_error *error);

/* s += (I - M)^-1 (F(s) - s) on values in the natural layout, where F takes a state once around the
 * period and M is its derivative at s. */
bool pl_periodic_newton_step(const struct pl_system *system, double *values,
                             struct pl_error *error);

#endif
