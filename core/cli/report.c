/* pintlab report DIR */
#include "cli/commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const char help[] =
    "Usage: pintlab report DIR [--run RUN]... [--no-plots]\n"
    "\n"
    "Rebuilds results.csv, table.tex, plots/ and report.html from the runs stored in\n"
    "DIR, and prints the table. It solves nothing. The sweep may be incomplete, or\n"
    "still running.\n"
    "\n"
    "Options:\n"
    "  --run RUN   draw this run's plots too: its id, the start of its id, or its\n"
    "              number on the page\n"
    "  --no-plots  write the plots' scripts and data, but do not start gnuplot\n"
    "  --help      show this text\n"
    "\n"
    "PINTLAB_GNUPLOT names the gnuplot to use; if it is empty, nothing is drawn.\n";

enum pl_exit pl_report_show(const char *folder, struct pl_report_options options)
{
    struct winsize window;
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0) {
        options.width = window.ws_col;
    }
    struct pl_report report;
    struct pl_error error;
    const bool ok = pl_report_write(folder, &options, &report, &error);
    if (report.table != NULL) {
        fputs(report.table, stdout);
        fflush(stdout);
        free(report.table);
    }
    if (report.warnings[0] != '\0') {
        pl_log("warning: %s", report.warnings);
    }
    return ok ? PL_EXIT_OK
              : pl_log_error(report.bad_input ? PL_EXIT_BAD_INPUT : PL_EXIT_FAILED, &error);
}

enum { RUN, NO_PLOTS };
static const struct pl_syntax syntax = {
    .options = {[RUN] = {.name = "--run", .kind = PL_OPTION_REPEATED_VALUE},
                [NO_PLOTS] = {.name = "--no-plots"}},
    .max_operands = SIZE_MAX,
};

static bool check_folders(struct pl_names folders, struct pl_error *error)
{
    PL_REQUIRE(folders.count <= 1, error, "give one folder, not both '%s' and '%s'",
               folders.names[0], folders.names[1]);
    PL_REQUIRE(folders.count == 1 && folders.names[0][0] != '\0', error,
               "name the results folder, such as results/sweep");
    return true;
}

static enum pl_exit report(const struct pl_arguments *arguments)
{
    struct pl_error error;
    const struct pl_report_options options = {.no_plots = arguments->values[NO_PLOTS].count > 0,
                                              .run_count = arguments->values[RUN].count,
                                              .runs = arguments->values[RUN].names};
    return check_folders(arguments->operands, &error)
               ? pl_report_show(arguments->operands.names[0], options)
               : pl_usage_error("report", &error);
}

enum pl_exit pl_command_report(int argc, char **argv)
{
    if (pl_wants_help(argc, argv)) {
        fputs(help, stdout);
        return PL_EXIT_OK;
    }
    return pl_arguments_apply("report", &syntax, argc, argv, report);
}
