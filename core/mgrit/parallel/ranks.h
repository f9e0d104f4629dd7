/* The processes that share a solve, one time slab each. NULL stands for one process alone. */
#ifndef PINTLAB_MGRIT_PARALLEL_RANKS_H
#define PINTLAB_MGRIT_PARALLEL_RANKS_H

#include "base/error.h"

#include <stddef.h>

struct pl_ranks {
    size_t rank, count;
    bool threaded; /* whether several threads may send and receive at once */

    /* On each level, one state at a time can be on its way out, and one on its way in. */
    void (*start_send)(struct pl_ranks *ranks, size_t level, size_t to, const double *state,
                       size_t length);
    void (*finish_send)(struct pl_ranks *ranks, size_t level);
    void (*start_receive)(struct pl_ranks *ranks, size_t level, size_t from, double *state,
                          size_t length);
    void (*finish_receive)(struct pl_ranks *ranks, size_t level);

    /* Collective: every rank makes the same sequence of these calls. */
    void (*broadcast)(struct pl_ranks *ranks, size_t root, void *data, size_t bytes);
    void (*sum)(struct pl_ranks *ranks, double *values, size_t count);
    size_t (*minimum)(struct pl_ranks *ranks, size_t value);
};

/* These take NULL too. */
size_t pl_ranks_rank(const struct pl_ranks *ranks);
size_t pl_ranks_count(const struct pl_ranks *ranks);
void pl_ranks_broadcast(struct pl_ranks *ranks, size_t root, void *data, size_t bytes);

/* Collective. True if `ok` holds on every rank; else all get the first failed rank's message. */
bool pl_ranks_agree(struct pl_ranks *ranks, bool ok, struct pl_error *error);

#endif
