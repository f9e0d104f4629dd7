/* Messages on standard error, and the command's exit status. */
#ifndef PINTLAB_RUNNER_LOG_H
#define PINTLAB_RUNNER_LOG_H

#include "base/error.h"

enum pl_exit {
    PL_EXIT_OK = 0,       /* every run finished */
    PL_EXIT_FAILED = 1,   /* some run or check failed */
    PL_EXIT_BAD_INPUT = 2 /* and nothing ran */
};

/* One line, after "pintlab: ". Control characters are shown as '?'. */
void pl_log(const char *format, ...) PL_PRINTF(1, 2);

/* Logs the error and returns `status`. */
enum pl_exit pl_log_error(enum pl_exit status, const struct pl_error *error);

#endif
