/* The commands of `pintlab`. main.c holds their table. */
#ifndef PINTLAB_CLI_COMMANDS_H
#define PINTLAB_CLI_COMMANDS_H

#include "cli/arguments.h"
#include "report/report.h"
#include "store/layout.h"

/* argv[0] is the command's name. Each returns the exit status; main checks standard output. */
enum pl_exit pl_command_run(int argc, char **argv);
enum pl_exit pl_command_analyze(int argc, char **argv);
enum pl_exit pl_command_tune(int argc, char **argv);
enum pl_exit pl_command_report(int argc, char **argv);
enum pl_exit pl_command_plugins(int argc, char **argv);
enum pl_exit pl_command_plugin(int argc, char **argv);
enum pl_exit pl_command_plugin_new(int argc, char **argv);
enum pl_exit pl_command_plugin_check(int argc, char **argv);

/* The help of `run` and `analyze`. */
void pl_print_sweep_help(enum pl_task task);

/* The last step of `run`, `analyze` and `report`: writes a folder's report, prints its table to fit
 * the terminal, and logs its warnings. */
enum pl_exit pl_report_show(const char *folder, struct pl_report_options options);

/* Logs the path of the folder's page. */
void pl_log_page(const char *folder);

#endif
