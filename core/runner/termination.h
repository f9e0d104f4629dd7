/* How a process ends before its work is done. */
#ifndef PINTLAB_RUNNER_TERMINATION_H
#define PINTLAB_RUNNER_TERMINATION_H

#include "base/error.h"

enum pl_termination_kind {
    PL_TERMINATION_NONE,
    PL_TERMINATION_CRASH, /* `code` is the signal */
    PL_TERMINATION_STACK_OVERFLOW,
    PL_TERMINATION_EXIT,      /* `code` is the exit status */
    PL_TERMINATION_TIMEOUT,   /* after `seconds` */
    PL_TERMINATION_NO_THREAD, /* the system refused a thread */
    PL_TERMINATION_STOP       /* `code` is the signal that asks the sweep to stop */
};

struct pl_termination {
    enum pl_termination_kind kind;
    int code;
    double seconds;
};

/* The cause, as a failed run's message. */
struct pl_error pl_termination_describe(struct pl_termination termination);

/* The cause, for the author of a plugin that is being checked. */
struct pl_error pl_termination_advise(struct pl_termination termination);

/* From here on SIGINT, SIGTERM and SIGHUP are only noted. A closed
 * pipe or a limit on file size gives an error, and no signal. */
void pl_stop_catch(void);

/* Lets SIGINT, SIGTERM and SIGHUP end the process at once, as by default. */
void pl_stop_release(void);

/* Ends the process by the signal that was noted, if any, so that a shell's loop stops too. */
void pl_stop_obey(void);

/* The signal that was noted, or 0. */
int pl_stop_signal(void);

#endif
