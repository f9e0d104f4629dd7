/* The OpenMP threads of a solve, and what each one owns. */
#ifndef PINTLAB_MGRIT_TEAM_H
#define PINTLAB_MGRIT_TEAM_H

#include "mgrit/level.h"

struct pl_thread {
    struct pl_worker worker;
    struct pl_link *inboxes;  /* for each level: from another thread, or another rank */
    struct pl_link *outboxes; /* for each level: to another rank */
    size_t opened;            /* the steppers that have their workspace */
    size_t failed_slab;       /* where worker.failed was set */
    double *pages;            /* all its states, which it is the first to write */
    size_t bytes;
};

/* The threads that OpenMP grants: fewer than wanted inside a caller's parallel region, or under a
 * limit. Slabs wait for each other, so each needs a thread that really runs. */
size_t pl_team_size(size_t wanted);

typedef void pl_thread_task(void *context, size_t index);

/* Runs a task on each thread, and reports the failure that is earliest in time. */
bool pl_team_run(const struct pl_thread *threads, size_t count, pl_thread_task *task, void *context,
                 struct pl_error *error);

#endif
