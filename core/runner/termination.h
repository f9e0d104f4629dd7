/* How a process ends before its work is done. */
#ifndef PINTLAB_RUNNER_TERMINATION_H
#define PINTLAB_RUNNER_TERMINATION_H

#include "base/error.h"

enum pl_termination_kind {
    PL_TERMINATION_NONE,
    PL_TERMINATION_CRASH,     /* `code` is the signal */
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

#endif
