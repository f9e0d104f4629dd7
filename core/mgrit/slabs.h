/* The time slabs of one process: their storage, their threads and the links between them. */
#ifndef PINTLAB_MGRIT_SLABS_H
#define PINTLAB_MGRIT_SLABS_H

#include "mgrit/cycle.h"
#include "mgrit/partition.h"

struct pl_thread;

struct pl_slabs {
    struct pl_partition partition;
    struct pl_ranks *ranks;
    struct pl_level *levels; /* each slab's, from fine to coarse */
    struct pl_thread *threads;
    double *initial; /* the initial state, then a zero one */
    double *squares; /* for each interval of the whole time axis, and for the steps after them */
};

/* These are collective. The slabs borrow the arguments, and must be freed after a failure too. */
bool pl_slabs_make(const struct pl_system *system, const struct pl_method *method,
                   struct pl_ranks *ranks, struct pl_slabs *slabs, struct pl_error *error);
void pl_slabs_free(struct pl_slabs *slabs);

/* Runs a pass on every slab, and gives the norm of the residual that it leaves. */
bool pl_slabs_run(struct pl_slabs *slabs, pl_pass *pass, double *residual, struct pl_error *error);

/* Copies the iterate at C-point c >= 1 of level 0 to every rank. */
void pl_slabs_fetch(const struct pl_slabs *slabs, size_t c, double *state);

/* The bytes that pl_slabs_make and the steppers' workspaces take. */
double pl_slabs_bytes(const struct pl_partition *partition, size_t length);

#endif
