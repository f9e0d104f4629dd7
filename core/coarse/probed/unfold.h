/* From the responses to combs to the rows of a matrix. */
#ifndef PINTLAB_COARSE_PROBED_UNFOLD_H
#define PINTLAB_COARSE_PROBED_UNFOLD_H

#include "operator/varying/matrix.h"

/* There are two random vectors for each axis: with more places to try, a wrong one would more often
 * predict the responses by chance. */
enum { PL_TRIALS_AN_AXIS = 2, PL_MOST_TRIALS = PL_TRIALS_AN_AXIS * PL_MAX_DIMENSIONS };

struct pl_responses {
    struct pl_shape window; /* the size of each, centred on its row */
    size_t stride, trial_count;
    const size_t *colours; /* of each grid point; no window holds one twice */
    /* Value i of random vector t is trials[i PL_MOST_TRIALS + t], which is 0 for t >= trial_count.
     */
    const double *trials;
    /* The responses to these, and then to the comb of each colour and component. They are in the
     * natural layout, `stride` doubles apart. */
    const double *values;
};

/* Slides each row's window to where it predicts the responses to the random vectors, and fills in
 * its weights, which have room for them all. Sets *placed to whether every row has such a place.
 * The bits do not depend on the threads, which OpenMP must grant. */
bool pl_unfold(const struct pl_responses *responses, double tolerance, size_t threads,
               struct pl_matrix *rows, bool *placed, struct pl_error *error);

#endif
