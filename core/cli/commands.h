/* The commands of `pintlab`, and what they share. main.c holds their table. */
#ifndef PINTLAB_CLI_COMMANDS_H
#define PINTLAB_CLI_COMMANDS_H

#include "base/error.h"

enum pl_exit {
    PL_EXIT_OK = 0,       /* every run finished */
    PL_EXIT_FAILED = 1,   /* some run or check failed */
    PL_EXIT_BAD_INPUT = 2 /* and nothing ran */
};

/* argv[0] is the command's name. Each returns the exit status; main checks standard output. */
int pl_command_run(int argc, char **argv);
int pl_command_analyze(int argc, char **argv);
int pl_command_report(int argc, char **argv);
int pl_command_plugins(int argc, char **argv);
int pl_command_plugin(int argc, char **argv);

/* One line on standard error, after "pintlab: ". Control characters are shown as '?'. */
void pl_say(const char *format, ...) PL_PRINTF(1, 2);

/* Says the error and returns `status`. */
int pl_complain(enum pl_exit status, const struct pl_error *error);

/* Says what is wrong with the arguments, points to `pintlab COMMAND --help`, and returns
 * PL_EXIT_BAD_INPUT. */
int pl_misuse(const char *command, const char *format, ...) PL_PRINTF(2, 3);

/* Whether --help or -h is among the arguments. */
bool pl_wants_help(int argc, char **argv);

#endif
