/* Doing the runs of a queue. The code of a run's reply is its enum pl_run_state: PL_RUN_MISSING
 * where it could not be stored, which stops the sweep. */
#ifndef PINTLAB_RUNNER_EXECUTE_H
#define PINTLAB_RUNNER_EXECUTE_H

#include "runner/progress.h"

/* Does a run and stores it, finished or failed. Collective; only rank 0's reply is complete. */
struct pl_reply pl_execute(const struct pl_queue *queue, size_t row, struct pl_cache *cache,
                           pintlab_monitor *monitor, void *context);

struct pl_reply pl_execute_store_failure(const struct pl_queue *queue, size_t row,
                                         const char *message);

/* These two do the queued runs, until a stop signal comes. They fail if the sweep cannot
 * go on, as on a full disk. The first forks workers; in the second all ranks share each run. */
bool pl_execute_in_workers(const struct pl_queue *queue, struct pl_progress *progress,
                           struct pl_error *error);
bool pl_execute_on_ranks(const struct pl_queue *queue, struct pl_progress *progress,
                         struct pl_error *error);

#endif
