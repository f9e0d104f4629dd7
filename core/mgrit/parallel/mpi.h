/* Ranks over MPI. Only the command links this, so the library never depends on MPI. */
#ifndef PINTLAB_MGRIT_PARALLEL_MPI_H
#define PINTLAB_MGRIT_PARALLEL_MPI_H

#include "mgrit/parallel/ranks.h"

bool pl_mpi_built_in(void);

/* Under a launcher such as mpirun with several ranks, starts MPI and sets `ranks`. Otherwise sets
 * it to NULL and leaves MPI off, so that the process may fork.
 *
 * The process is to do part `shard` of a sweep's `shards`. Launched processes also work alone where
 * their parts differ, or MPI cannot join them. That fails if there are more of them than parts. */
bool pl_mpi_start(size_t shard, size_t shards, struct pl_ranks **ranks, struct pl_error *error);

/* Collective; takes NULL. */
void pl_mpi_stop(struct pl_ranks *ranks);

#endif
