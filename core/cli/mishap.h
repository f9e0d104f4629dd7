/* What can cut a run short from outside the solver. */
#ifndef PINTLAB_CLI_MISHAP_H
#define PINTLAB_CLI_MISHAP_H

#include "base/error.h"

#include <stddef.h>

enum pl_mishap_kind {
    PL_MISHAP_CRASH,   /* `code` is the signal */
    PL_MISHAP_EXIT,    /* `code` is the exit status */
    PL_MISHAP_TIMEOUT, /* after `seconds` */
    PL_MISHAP_STOP     /* `code` is the signal that asks the sweep to stop */
};

struct pl_mishap {
    enum pl_mishap_kind kind;
    int code;
    double seconds;
};

/* The cause, as a failed run's message. */
struct pl_error pl_mishap_describe(struct pl_mishap mishap);

/* From here on SIGINT, SIGTERM and SIGHUP are only noted. A closed
 * pipe or a limit on file size gives an error, and no signal. */
void pl_stop_catch(void);

/* The three end the process at once again. */
void pl_stop_release(void);

/* Ends the process by the signal that was noted, if any, so that a shell's loop stops too. */
void pl_stop_obey(void);

/* The signal that was noted, or 0. */
int pl_stop_signal(void);

/* Calls `handler` on a thread of its own when this process meets a mishap, and then ends the
 * process: by the stop signal, or else with the status that it returns. For plugin code that no
 * worker process shields. Where the mishap strikes rank 0 too, the other ranks end quietly. */
typedef int pl_guard_handler(void *context, struct pl_mishap mishap);
bool pl_guard_start(size_t rank, pl_guard_handler *handler, void *context, struct pl_error *error);

/* Counts from now; 0 for none. */
void pl_guard_set_timeout(double seconds);

/* Ends the thread, so that the process may fork. */
void pl_guard_stop(void);

#endif
