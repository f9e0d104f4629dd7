/* The OpenMP threads of a solve. */
#ifndef PINTLAB_MGRIT_PARALLEL_TEAM_H
#define PINTLAB_MGRIT_PARALLEL_TEAM_H

#include "base/error.h"

#include <stddef.h>

/* The cores that this process may run on, but no more than its control group's CPU quota. */
size_t pl_cores_available(void);

/* A number of threads, where 0 stands for the default: what OMP_NUM_THREADS or omp_set_num_threads
 * has set, and else the cores available. */
size_t pl_threads_wanted(size_t threads);

/* The threads that OpenMP grants: fewer than wanted inside a caller's parallel region, or under a
 * limit. Slabs wait for each other, so each needs a thread that really runs. */
size_t pl_team_size(size_t wanted);

typedef bool pl_task(void *context, size_t index, struct pl_error *error);

/* Runs the tasks 0 ... count - 1. Task i runs on thread i % threads, after that thread's earlier
 * tasks. All run even if some fail, and the error is that of the lowest index. */
bool pl_team_run(size_t threads, size_t count, pl_task *task, void *context,
                 struct pl_error *error);

#endif
