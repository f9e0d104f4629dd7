/* Doing the runs of an agenda. */
#ifndef PINTLAB_CLI_PERFORM_H
#define PINTLAB_CLI_PERFORM_H

#include "cli/agenda.h"

/* How a run ended. Plain data, which a worker sends to its parent. */
struct pl_verdict {
    bool failed;
    bool stored;                   /* if not, the sweep stops, and `message` says why */
    char summary[128];             /* such as "converged after 5 cycles" */
    char message[PL_MESSAGE_SIZE]; /* why it failed, or a warning */
};

struct pl_performer {
    const struct pl_agenda *agenda;
    struct pl_cache *cache;
    pintlab_monitor *monitor;
    void *context;
};

/* Does a run and stores it, finished or failed. Collective; only rank 0's verdict is complete. */
struct pl_verdict pl_perform(const struct pl_performer *performer, size_t row);

/* Stores a run as failed. */
struct pl_verdict pl_perform_failure(const struct pl_agenda *agenda, size_t row,
                                     const char *message);

struct pl_progress;

/* These two do the queue, or as much as comes before a stop signal. They fail if the sweep cannot
 * go on, as on a full disk. The first forks workers; in the second all ranks share each run. */
bool pl_perform_in_workers(const struct pl_agenda *agenda, struct pl_progress *progress,
                           struct pl_error *error);
bool pl_perform_together(const struct pl_agenda *agenda, struct pl_progress *progress,
                         struct pl_error *error);

#endif
