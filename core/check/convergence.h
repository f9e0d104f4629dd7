/* Solutions on four grids, each with half the dt of the last, and the order at which they converge.
 */
#ifndef PINTLAB_CHECK_CONVERGENCE_H
#define PINTLAB_CHECK_CONVERGENCE_H

#include "check/checks.h"

/* Errors are means, relative to a solution above 1. Below this they are taken for rounding. */
#define PL_ROUNDING_ERROR 1e-12

struct pl_refinement {
    struct pl_problem coarsest;
    bool keeps_nx;     /* or else dx is halved too */
    bool is_disturbed; /* it starts from the initial value with noise, and has no exact solution */
};

struct pl_convergence {
    double order;  /* INFINITY if exact to rounding; NaN if the grids cannot be compared */
    double time;   /* at which they are compared */
    bool is_known; /* the order is against the exact solution, not from differences between grids */
    double error;  /* of the finest grid that has one */
    double change; /* from the last grid but one to the finest */
    size_t points; /* of the finest grid */
    bool is_on_grid;
    bool has_fixed_size; /* its state does not grow with nx */
};

bool pl_convergence_observe(const struct pl_scheme *scheme, const struct pl_refinement *refinement,
                            struct pl_convergence *seen, struct pl_error *error);

/* Whether a step shows that each grid point evolves by itself. */
bool pl_points_are_uncoupled(const struct pl_scheme *scheme, struct pl_problem problem);

#endif
