/* From the responses to combs to the rows of a matrix. */
#ifndef PINTLAB_COARSE_PROBED_UNFOLD_H
#define PINTLAB_COARSE_PROBED_UNFOLD_H

#include "coarse/probed/rows.h"

enum { PL_TRIAL_VECTORS = 2 };

/* All vectors are in the natural layout, `stride` doubles apart. */
struct pl_responses {
    size_t width, stride;
    const size_t *colours; /* of each grid point; equal ones are at least `width` apart */
    const double *trials;  /* the random vectors */
    /* The responses to these, and then to the comb of each colour and component. */
    const double *values;
};

/* Places each row's window where it predicts the responses to the random vectors, and fills in its
 * weights, which have room for `width` blocks. False at the first row that has no such place. */
bool pl_unfold(const struct pl_responses *responses, double tolerance, struct pl_rows *rows);

#endif
