/* A sweep from start to end: validate it, open its folder, and do its queue. */
#ifndef PINTLAB_RUNNER_RUNNER_H
#define PINTLAB_RUNNER_RUNNER_H

#include "runner/log.h"
#include "runner/queue.h"

/* What is left for the report, once the plugins are unloaded. */
struct pl_sweep_end {
    enum pl_exit status;  /* 0 on the other ranks, so that the launcher returns that of rank 0 */
    int lock;             /* on the folder, for the caller to close; or -1 */
    bool begun, complete; /* on rank 0 */
};

/* Collective; `ranks` is NULL without MPI. Leaves the stop signals caught. */
struct pl_sweep_end pl_run_sweep(const struct pl_sweep_request *request, struct pl_ranks *ranks);

#endif
