/* All plugin code that the command runs is under this guard, which catches a crash, an exit and a
 * timeout. The process cannot go on after one, so plugins run in a forked worker, except under MPI.
 */
#ifndef PINTLAB_RUNNER_GUARD_H
#define PINTLAB_RUNNER_GUARD_H

#include "runner/termination.h"

#include <stddef.h>

/* The handler is called on a thread of its own. The process then ends: by the stop signal, or else
 * with the status that the handler returns. `rank` is the MPI rank, or 0. */
typedef int pl_guard_handler(void *context, struct pl_termination termination);
bool pl_guard_start(size_t rank, pl_guard_handler *handler, void *context, struct pl_error *error);

/* Ends the process after that many seconds from this call; 0 cancels the timeout. */
void pl_guard_set_timeout(double seconds);

/* Ends the thread, so that the process may fork. */
void pl_guard_stop(void);

#endif
