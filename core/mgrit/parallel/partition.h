/* How the time axis is cut into slabs, at C-points of level 0.
 *
 * Each rank has one stretch of it. A single process deals short slabs to its threads in turn: a
 * slab then stays in the cache for a whole cycle, and the serial coarse solve of one overlaps with
 * the relaxation of others. Where all slabs must be at work together (with ranks, or around a
 * periodic time axis) or would not fit in the cache anyway, each thread has one. */
#ifndef PINTLAB_MGRIT_PARALLEL_PARTITION_H
#define PINTLAB_MGRIT_PARALLEL_PARTITION_H

#include "mgrit/level.h"

/* In a nested guess, a thread that has finished helps every other thread with this many of its last
 * slabs. */
enum { PL_SHARED_ROUNDS = 2 };

struct pl_partition {
    struct pl_timeline timeline;
    size_t m, intervals; /* of level 0; a single level is one interval */
    size_t rank, ranks;
    size_t threads, slabs; /* of this rank; slab s belongs to thread s % threads */
    size_t queue;          /* the states that a link must hold */
};

struct pl_partition pl_partition_make(const struct pl_timeline *timeline,
                                      const struct pl_method *method, size_t length, bool periodic,
                                      size_t rank, size_t ranks);

/* This rank's partition, for as many of the method's threads as OpenMP grants. */
struct pl_partition pl_partition_granted(const struct pl_timeline *timeline,
                                         const struct pl_method *method,
                                         const struct pl_space *space, bool periodic,
                                         const struct pl_ranks *ranks);

/* Whether each thread has several slabs. */
bool pl_partition_deals(const struct pl_partition *partition);

struct pl_owner {
    size_t rank;
    size_t slab; /* known on that rank only */
};

/* Who owns time point n >= 1 of level 0. */
struct pl_owner pl_partition_owner(const struct pl_partition *partition, size_t n);

/* Sets the extent of each of a slab's levels, clears the rest, and returns the slab's C-points. */
size_t pl_partition_levels(const struct pl_partition *partition, size_t slab,
                           struct pl_level *levels);

#endif
