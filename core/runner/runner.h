/* A sweep from start to end: validate it, open its folder, and do its queue. */
#ifndef PINTLAB_RUNNER_RUNNER_H
#define PINTLAB_RUNNER_RUNNER_H

#include "runner/advice.h"
#include "runner/log.h"
#include "runner/queue.h"

/* What is left for the report, once the plugins are unloaded. */
struct pl_sweep_end {
    enum pl_exit status;  /* 0 on the other ranks, so that the launcher returns that of rank 0 */
    int lock;             /* on the folder; or -1 */
    bool begun, complete; /* these and the rest are for rank 0 */
    struct pl_manifest manifest;
    char *experiment;         /* as resolved.yaml has it */
    size_t run_count, failed; /* of this shard */
    struct pl_advice advice;
};

/* Collective; `ranks` is NULL without MPI. Leaves the stop signals caught. */
struct pl_sweep_end pl_run_sweep(const struct pl_sweep_request *request, struct pl_ranks *ranks);
void pl_sweep_end_free(struct pl_sweep_end *end);

#endif
