/* The paper's weighted fit, row by row: from the rows of Phi^m to narrower ones for Psi. */
#ifndef PINTLAB_COARSE_PROBED_NARROW_H
#define PINTLAB_COARSE_PROBED_NARROW_H

#include "analysis/two_level.h"
#include "operator/varying/matrix.h"

/* The error in a row's weights that is negligible beside this target for the bound. */
double pl_narrow_tolerance(const struct pl_grid *grid, const struct pl_two_level *cycle,
                           double target);

struct pl_narrowing {
    size_t reach;    /* the longest side of a row of Phi^m, without its negligible weights */
    double estimate; /* of the two-level bound, in the worst row; on a plane, in the mean */
};

/* Narrows the rows in place, to about the least width whose estimate meets the target. The bits
 * do not depend on the threads, which OpenMP must grant. */
bool pl_narrow(struct pl_matrix *rows, const struct pl_two_level *cycle, double target,
               size_t threads, struct pl_narrowing *result, struct pl_error *error);

#endif
