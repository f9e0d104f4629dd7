/* The equation and its grid and time points, as an experiment's keys give them. It borrows what it
 * points to. */
#ifndef PINTLAB_PROBLEM_PROBLEM_H
#define PINTLAB_PROBLEM_PROBLEM_H

#include "operator/circulant/stencil.h"
#include "plugin/context.h"

enum pl_boundary { PL_BOUNDARY_PERIODIC, PL_BOUNDARY_INFLOW };

/* A Butcher tableau; `a` is stages x stages, row by row. */
struct pl_tableau {
    size_t stages;
    const double *a, *b;
};

/* States from a file, one after another, each in the natural layout. */
struct pl_saved_states {
    size_t count, points;
    const double *values;
};

/* u_t + a u_x = diffusion u_xx - reaction u + source on the grid's domain, or the same with (a u)_x
 */
struct pl_problem {
    struct pl_grid grid; /* with one component */
    size_t nt;
    double start_time;
    const double *times; /* the nt + 1 time points of uneven steps; or NULL */
    double dt;           /* of uneven steps, the mean */
    double cfl;          /* dt |speed| / dx; exactly as typed, where it was */
    double speed; /* a, if it is constant; or else the largest |a| on the grid at the start */
    double diffusion, reaction;
    const char *speed_formula;            /* a in x and t; NULL if it is constant */
    const char *source;                   /* in x and t; NULL for none */
    const char *initial;                  /* in x; NULL for the plugin's own, or else sin(pi*x)^4 */
    struct pl_saved_states initial_state; /* one in place of that formula; or none */
    const char *inflow;                   /* in t */
    enum pl_boundary boundary;
    bool conservative; /* (a u)_x */
    bool time_periodic;
    size_t option_count;
    const struct pl_option *options;
};

/* Whether it has a term in x or t, which only the stages of a Runge-Kutta step can take. */
static inline bool pl_problem_varies(const struct pl_problem *problem)
{
    return problem->speed_formula != NULL || problem->source != NULL;
}

/* Whether it has a source or an inflow, which make its steps affine. */
static inline bool pl_problem_is_forced(const struct pl_problem *problem)
{
    return problem->source != NULL || problem->boundary == PL_BOUNDARY_INFLOW;
}

/* Whether a circulant scheme gives one circulant matrix for all steps of this problem, apart from
 * the rows at an inflow or outflow end. Otherwise `reason` says why not. */
bool pl_problem_is_circulant(const struct pl_problem *problem, struct pl_error *reason);

/* The time of point n on a level whose steps each span `stride` fine ones. It comes from the fine
 * index, so that a time point has the same bits on every level. Past the end, steps are even. */
static inline double pl_problem_time(const struct pl_problem *problem, size_t stride, size_t n)
{
    const size_t fine = n * stride;
    return problem->times != NULL && fine <= problem->nt
               ? problem->times[fine]
               : problem->start_time + (double)fine * problem->dt;
}

/* The length of that level's step from point n. */
static inline double pl_problem_step(const struct pl_problem *problem, size_t stride, size_t n)
{
    return problem->times != NULL
               ? pl_problem_time(problem, stride, n + 1) - pl_problem_time(problem, stride, n)
               : (double)stride * problem->dt;
}

/* The time point at which the longest fine step starts. */
size_t pl_problem_longest_step(const struct pl_problem *problem);

/* Opens a context that shows the plugin this problem, on a level whose steps span `stride` fine
 * ones. Close it even where this fails. */
bool pl_problem_context(const struct pl_problem *problem, const struct pintlab_plugin *plugin,
                        size_t level, size_t stride, struct pl_context *context,
                        struct pl_error *error);

#endif
