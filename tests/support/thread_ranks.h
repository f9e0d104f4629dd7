/* Ranks that are threads of one process, so that collective code is tested without MPI. A send ends
 * only once it has been received, the strictest that MPI allows, so any order of calls that could
 * hang there hangs here. */
#ifndef PINTLAB_TESTS_SUPPORT_THREAD_RANKS_H
#define PINTLAB_TESTS_SUPPORT_THREAD_RANKS_H

#include "mgrit/parallel/ranks.h"

enum { MOST_THREAD_RANKS = 6 };

/* Calls `work` once on each of `count` ranks, and waits for them all. */
void on_thread_ranks(size_t count, void (*work)(struct pl_ranks *ranks));

#endif
