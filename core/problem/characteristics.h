/* The exact solution without diffusion, for any velocity and source, along the characteristics. */
#ifndef PINTLAB_PROBLEM_CHARACTERISTICS_H
#define PINTLAB_PROBLEM_CHARACTERISTICS_H

#include "problem/problem.h"

/* Where the characteristic through a grid point began. The solution at the grid point is `weight`
 * times the value there, plus `gain`. */
struct pl_departure {
    bool is_inflow; /* whether the value is the inflow's at t, or the initial one */
    double t;       /* of an inflow value */
    double x[PL_MAX_DIMENSIONS];
    double weight, gain;
};

/* The departures of all grid points at time t, in the natural layout and to about 1e-10. `velocity`
 * has a formula for each axis. The bits do not depend on `threads`, where 0 stands for the default.
 *
 * The departures are not `known` where following the characteristics that well would cost more than
 * the run, as when they meet many jumps of the velocity; nor where jumps lie too close together to
 * tell how the conservative form compresses. */
bool pl_find_departures(const struct pl_problem *problem, const char *const *velocity, double t,
                        size_t threads, struct pl_departure *departures, bool *known,
                        struct pl_error *error);

#endif
