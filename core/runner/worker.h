/* A child process that does one task after another under the guard, so that a plugin's crash costs
 * only the task at hand. */
#ifndef PINTLAB_RUNNER_WORKER_H
#define PINTLAB_RUNNER_WORKER_H

#include "base/messages.h"
#include "runner/termination.h"

#include <stddef.h>
#include <sys/types.h>

/* How a task ended: by a termination, or else as the other fields say. */
struct pl_reply {
    int code;
    char summary[128];             /* such as "converged after 5 cycles" */
    char message[PL_MESSAGE_SIZE]; /* why it failed */
    struct pl_messages messages;   /* of a run that finished */
    struct pl_termination termination;
};

/* In memory that both processes see. */
struct pl_worker_status {
    _Atomic size_t iteration;
    _Atomic double residual; /* NaN until the task sets it */
    struct pl_termination termination;
};

/* The caller sets the first three fields, and zeroes the rest. */
struct pl_worker {
    struct pl_reply (*task)(const struct pl_worker *worker); /* called in the child */
    const void *context;
    int threads;   /* OpenMP's default in the child */
    pid_t process; /* 0 while there is none */
    int socket;    /* readable when the task has ended */
    struct pl_worker_status *status;
    bool busy;
    size_t index; /* of its task */
};

/* Hands it a task, and first starts its process if there is none. `timeout` is 0 for none. */
bool pl_worker_assign(struct pl_worker *worker, size_t index, double timeout,
                      struct pl_error *error);

/* Whether its task has ended. Does not wait. */
bool pl_worker_collect(struct pl_worker *worker, struct pl_reply *reply);

/* Ends its process, and drops the task that it is busy with. */
void pl_worker_stop(struct pl_worker *worker);

/* Calls a function in a worker of its own, and returns what it returns there, with its `message`.
 * Where it does not return, the result is -1 and the message tells a plugin's author why. */
typedef int pl_worker_function(const void *argument, struct pl_error *message);
int pl_worker_call(pl_worker_function *function, const void *argument, double timeout,
                   struct pl_error *message);

#endif
