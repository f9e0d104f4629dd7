/* Ranks over MPI. Only the command links this, so the library never depends on MPI. */
#ifndef PINTLAB_MGRIT_MPI_H
#define PINTLAB_MGRIT_MPI_H

#include "mgrit/ranks.h"

bool pl_mpi_built_in(void);

/* Under a launcher such as mpirun with several ranks, starts MPI and sets `ranks`. Otherwise sets
 * it to NULL and leaves MPI alone, so that the process may fork. Fails under mpirun if MPI is not
 * built in, since every rank would then do the whole sweep. */
bool pl_mpi_start(struct pl_ranks **ranks, struct pl_error *error);

/* Collective; takes NULL. */
void pl_mpi_stop(struct pl_ranks *ranks);

#endif
