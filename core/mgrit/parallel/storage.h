/* Where a process keeps its time slabs, and the links between them. */
#ifndef PINTLAB_MGRIT_PARALLEL_STORAGE_H
#define PINTLAB_MGRIT_PARALLEL_STORAGE_H

#include "mgrit/parallel/partition.h"

struct pl_slabs {
    struct pl_partition partition;
    struct pl_ranks *ranks;
    struct pl_level *levels; /* each slab's, from fine to coarse */
    struct pl_thread *threads;
    struct pl_link *links; /* the threads' inboxes and outboxes */
    double *initial;       /* the initial state, then a zero one */
    double *squares;       /* for each interval of the whole time axis, and the steps after them */
};

static inline struct pl_level *pl_slab_at(const struct pl_slabs *slabs, size_t slab)
{
    return slabs->levels + slab * slabs->partition.timeline.levels;
}

/* Lays out a thread's slabs and links in pages of its own. */
bool pl_storage_place(const struct pl_slabs *slabs, size_t index, struct pl_error *error);

/* Once all are placed, links each level of each slab to its neighbours. */
void pl_storage_connect(const struct pl_slabs *slabs);

/* The bytes of a process's slabs and links, and of the steppers' workspaces. */
double pl_storage_bytes(const struct pl_partition *partition, size_t length);

#endif
