/* Messages on standard error, and the command's exit status. */
#ifndef PINTLAB_RUNNER_LOG_H
#define PINTLAB_RUNNER_LOG_H

#include "base/error.h"

#include <stdio.h>

enum pl_exit {
    PL_EXIT_OK = 0,       /* every run finished */
    PL_EXIT_FAILED = 1,   /* some run or check failed */
    PL_EXIT_BAD_INPUT = 2 /* and nothing ran */
};

/* One line, after "pintlab: ". Control characters are shown as '?'. */
void pl_log(const char *format, ...) PL_PRINTF(1, 2);

/* `opening` and the text, broken at words to fit the terminal, or else 80 columns. */
void pl_log_wrapped(const char *opening, const char *text);

/* Adds words to a line that has reached `column`, each after a space, and returns the new column. A
 * word that would pass `width` begins a line with `indent` spaces. */
int pl_print_words(FILE *stream, const char *text, int column, int indent, int width);

/* The columns of the terminal on standard error, or else 80. */
int pl_log_width(void);

/* Logs the error and returns `status`. */
enum pl_exit pl_log_error(enum pl_exit status, const struct pl_error *error);

/* Points standard output at standard error, so that what plugins print stays out of the results.
 * Returns a descriptor of the real output, or -1, which pl_output_restore takes. */
int pl_output_divert(void);
void pl_output_restore(int saved);

#endif
