/* The parts of `pintlab plugins` and `pintlab plugin`. */
#ifndef PINTLAB_CLI_PLUGIN_H
#define PINTLAB_CLI_PLUGIN_H

#include "cli/commands.h"

/* These take the arguments after `new` or `check`, and return the exit status. */
int pl_plugin_new(int argc, char **argv);
int pl_plugin_check(int argc, char **argv);

/* Runs a plugin's code in a child process, and returns what `task` returns there, with its
 * `message`. Returns -1, and says why, if it crashes, exits or takes over `seconds`. */
typedef int pl_task(const void *argument, struct pl_error *message);
int pl_isolate(pl_task *task, const void *argument, unsigned seconds, struct pl_error *message);

#endif
