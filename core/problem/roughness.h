/* Where and when a problem's velocity or source changes quickly. An adaptive integrator sees only
 * what its samples hit, so it must take short steps there, or it may pass over a pulse. */
#ifndef PINTLAB_PROBLEM_ROUGHNESS_H
#define PINTLAB_PROBLEM_ROUGHNESS_H

#include "problem/problem.h"

enum { PL_ROUGHNESS_BINS = 256 };

/* An axis of space, or time, cut into cells, which are grouped in bins. */
struct pl_rough_axis {
    size_t cells; /* 0 if no formula depends on this axis */
    size_t bin_cells;
    double reach[PL_ROUGHNESS_BINS]; /* the cells that a step from each bin may span */
};

/* Once it is found it is only read, so threads may share it. */
struct pl_roughness {
    const struct pl_problem *problem;
    double end_time;
    struct pl_rough_axis space[PL_MAX_DIMENSIONS], t;
    double largest_source;
    bool is_finite; /* whether all samples were. If not, the rest has no meaning. */
};

/* Samples the formulas from the start until `end_time`, at all points of the run's grid, and
 * between them if it is small. A formula is sampled only along the axes that it names.
 * `velocity` and `threads` are as for pl_find_departures. */
bool pl_roughness_find(const struct pl_problem *problem, const char *const *velocity,
                       double end_time, size_t threads, struct pl_roughness *roughness,
                       struct pl_error *error);

/* How far a step from x may move along an axis, and how long a step back from t may be, so that
 * twelve evenly spaced samples meet every feature that is a cell wide or more. INFINITY if there is
 * no limit. A duration beyond `enough` may be understated, but not to below `enough`. */
double pl_roughness_distance(const struct pl_roughness *roughness, size_t axis, double x);
double pl_roughness_duration(const struct pl_roughness *roughness, double t, double enough);

#endif
