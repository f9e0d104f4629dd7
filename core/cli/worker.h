/* A process that does one run after another, so that a plugin's crash costs only the run at hand
 * and the runs share one cache. Its parent must never have started OpenMP's threads: the forked
 * child of such a process hangs in its first parallel region. */
#ifndef PINTLAB_CLI_WORKER_H
#define PINTLAB_CLI_WORKER_H

#include "cli/mishap.h"
#include "cli/perform.h"

#include <sys/types.h>

/* Where a run stands, in memory that both processes see. */
struct pl_pulse {
    _Atomic size_t iteration;
    _Atomic double residual;
};

/* Starts zeroed. */
struct pl_worker {
    pid_t process; /* 0 while there is none */
    int socket;
    struct pl_pulse *pulse;
    int threads; /* for the runs that do not say */
    bool busy;
    size_t row;
    double deadline; /* 0 for none */
};

/* Hands it a run, and first starts its process if there is none. */
bool pl_worker_assign(struct pl_worker *worker, const struct pl_agenda *agenda, size_t row,
                      struct pl_error *error);

/* Whether its run has ended. A crash, an exit or a timeout is stored as the run's failure. */
bool pl_worker_collect(struct pl_worker *worker, const struct pl_agenda *agenda,
                       struct pl_verdict *verdict);

/* Ends its process, and drops the run that it is busy with. */
void pl_worker_dismiss(struct pl_worker *worker, const struct pl_agenda *agenda);

#endif
