/* The equation and its grids, as an experiment's keys give them. It borrows what it points to. */
#ifndef PINTLAB_SCHEME_PROBLEM_H
#define PINTLAB_SCHEME_PROBLEM_H

#include "stencil/stencil.h"

enum pl_boundary { PL_BOUNDARY_PERIODIC, PL_BOUNDARY_INFLOW };

/* option.NAME, as text. One that the plugin declares as a number arrives as a plain number. */
struct pl_option {
    const char *name, *value;
};

/* A Butcher tableau; `a` is stages x stages, row by row. */
struct pl_tableau {
    size_t stages;
    const double *a, *b;
};

/* u_t + speed u_x = diffusion u_xx - reaction u on (-1, 1) */
struct pl_problem {
    size_t nx, nt;
    double dt;
    double cfl; /* dt |speed| / dx; exactly as typed, where it was */
    double speed, diffusion, reaction;
    const char *initial; /* in x; NULL for the plugin's own, or else sin(pi*x)^4 */
    enum pl_boundary boundary;
    const char *inflow; /* in t */
    bool time_periodic;
    size_t option_count;
    const struct pl_option *options;
};

static inline double pl_problem_dx(const struct pl_problem *problem)
{
    return 2 / (double)problem->nx;
}

static inline double pl_problem_x(const struct pl_problem *problem, size_t j)
{
    return -1 + (double)j * pl_problem_dx(problem);
}

#endif
