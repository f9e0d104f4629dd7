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

/* u_t + a u_x + b u_y = diffusion (u_xx + u_yy) - reaction u + source on the grid's domain, or the
 * same with (a u)_x + (b u)_y. On a line there is no y, and b is 0. */
struct pl_problem {
    struct pl_grid grid; /* with one component */
    size_t nt;
    double start_time;
    const double *times; /* the nt + 1 time points of uneven steps; or NULL */
    double dt;           /* of uneven steps, the mean */
    double cfl; /* dt times the largest |a|/dx + |b|/dy at the start; exactly as typed, if it was */
    /* a and b. Of one that is not constant, the largest modulus on the grid at the start. */
    double speed, speed_y;
    double diffusion, reaction;
    const char *speed_formula, *speed_y_formula; /* a and b in x, y and t; NULL if constant */
    const char *source;                          /* in x, y and t; NULL for none */
    const char *initial; /* in x and y; NULL for the plugin's own, or else pl_initial_default */
    struct pl_saved_states initial_state; /* one in place of that formula; or none */
    const char *inflow;                   /* in t */
    enum pl_boundary boundary;
    bool conservative; /* (a u)_x */
    bool time_periodic;
    size_t option_count;
    const struct pl_option *options;
};

/* The velocity's component along an axis: its key, its number and its formula. */

static inline const char *pl_speed_key(size_t axis)
{
    return axis == 0 ? "speed" : "speed_y";
}

static inline double pl_problem_speed(const struct pl_problem *problem, size_t axis)
{
    return axis == 0 ? problem->speed : problem->speed_y;
}

static inline const char *pl_problem_speed_formula(const struct pl_problem *problem, size_t axis)
{
    return axis == 0 ? problem->speed_formula : problem->speed_y_formula;
}

static inline bool pl_problem_velocity_varies(const struct pl_problem *problem)
{
    return problem->speed_formula != NULL || problem->speed_y_formula != NULL;
}

/* For a constant velocity: the cells that a fine step moves along an axis, with their sign. */
static inline double pl_problem_cells(const struct pl_problem *problem, size_t axis)
{
    const double speed = pl_problem_speed(problem, axis);
    return problem->grid.dimensions == 1 && axis == 0
               ? copysign(problem->cfl, speed)
               : problem->dt * speed / problem->grid.axes[axis].spacing;
}

/* Whether it has a term in x, y or t, which only the stages of a Runge-Kutta step can take. */
static inline bool pl_problem_varies(const struct pl_problem *problem)
{
    return pl_problem_velocity_varies(problem) || problem->source != NULL;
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
