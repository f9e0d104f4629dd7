/* pintlab plugin new | check */
#include "cli/commands.h"

#include <stdio.h>
#include <string.h>

static const char help[] =
    "Usage: pintlab plugin new NAME [--step] [--2d]\n"
    "       pintlab plugin check NAME-OR-PATH [KEY=VALUE ...] [--timeout SECONDS]\n"
    "\n"
    "new writes the folder NAME, with a plugin NAME.c, a Makefile that builds NAME.so, and\n"
    "a sweep NAME.yaml that runs it.\n"
    "  --step             a plugin with a step of its own, not a tableau and a stencil\n"
    "  --2d               the same on the 2-D grid\n"
    "\n"
    "check tests a plugin against its contract, and says how to mend what fails. A path\n"
    "has a '/' in it, as in ./NAME.so. The exit status is 1 if a check fails.\n"
    "  option.NAME=VALUE  an option to check it with, in place of the default\n"
    "  cfl=, final_time=, nt=, diffusion=, reaction=\n"
    "                     the problem to check it on, as in an experiment\n"
    "  tableau=, stencil= the scheme, where its name is custom\n"
    "  nx=N               grids of N to 8 N points (default 64, or 32 in 2-D)\n"
    "  ny=N               the same along y (default 3/4 nx); it then checks only 2-D\n"
    "  --timeout SECONDS  the time that one check may take (default 60)\n";

enum pl_exit pl_command_plugin(int argc, char **argv)
{
    if (pl_wants_help(argc, argv)) {
        fputs(help, stdout);
        return PL_EXIT_OK;
    }
    if (argc > 1 && strcmp(argv[1], "new") == 0) {
        return pl_command_plugin_new(argc - 1, argv + 1);
    }
    if (argc > 1 && strcmp(argv[1], "check") == 0) {
        return pl_command_plugin_check(argc - 1, argv + 1);
    }
    if (argc > 1) {
        return pl_usage_error("plugin", "unknown action '%s'; say 'new' or 'check'", argv[1]);
    }
    return pl_usage_error("plugin", "say 'new' or 'check'; 'pintlab plugins' lists the plugins");
}
