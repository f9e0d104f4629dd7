/* Ranks that are threads of one process, so that collective code is tested without MPI. */
#ifndef PINTLAB_TESTS_SOLVER_THREAD_RANKS_H
#define PINTLAB_TESTS_SOLVER_THREAD_RANKS_H

#include "mgrit/ranks.h"

enum { THREAD_RANKS = 3, THREAD_RANK_LEVELS = 4 };

/* Calls `work` once on each rank, and waits for them all. States must be small. */
void on_thread_ranks(void (*work)(struct pl_ranks *ranks));

#endif
