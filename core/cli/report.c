/* pintlab report DIR... */
#include "cli/commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static const char help[] =
    "Usage: pintlab report DIR... [key=value ...] [options]\n"
    "\n"
    "Rebuilds results.csv, table.tex, plots/ and report.html from the runs stored in\n"
    "DIR, and prints the table. It solves nothing. The sweep may be incomplete, or\n"
    "still running. The keys title, table, derived, names and plots replace the\n"
    "experiment's for this report:\n"
    "\n"
    "  pintlab report results/sweep 'plots=[{x: m, y: iterations, by: scheme}]'\n"
    "\n"
    "Options:\n"
    "  --all             show every stored run, not only those of the last sweep\n"
    "  -o, --output DIR  join the folders' runs in this one, which keeps the keys\n"
    "  --run RUN         draw this run's plots too: its id, the start of its id, or\n"
    "                    its number on the page\n"
    "  --no-plots        write the plots' scripts and data, but do not start gnuplot\n"
    "  --help            show this text\n"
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

void pl_log_page(const char *folder)
{
    pl_log("the report is %s/" PL_PAGE_FILE, folder);
}

enum { ALL, OUTPUT, RUN, NO_PLOTS };
static const struct pl_syntax syntax = {
    .options = {[ALL] = {.name = "--all"},
                [OUTPUT] = {"--output", PL_OPTION_VALUE, 'o'},
                [RUN] = {.name = "--run", .kind = PL_OPTION_REPEATED_VALUE},
                [NO_PLOTS] = {.name = "--no-plots"}},
    .takes_keys = true,
    .takes_folders = true,
    .max_operands = SIZE_MAX,
};

static bool check_folders(struct pl_names folders, bool has_output, struct pl_error *error)
{
    PL_REQUIRE(folders.count > 0 && folders.names[0][0] != '\0', error,
               "name the results folder, such as results/sweep");
    PL_REQUIRE(folders.count == 1 || has_output, error,
               "to join '%s' and '%s', name the folder for the result with -o", folders.names[0],
               folders.names[1]);
    return true;
}

static enum pl_exit report(const struct pl_arguments *arguments)
{
    struct pl_error error;
    const char *output = pl_arguments_value(arguments, OUTPUT);
    char *folder = NULL;
    if (!check_folders(arguments->operands, output != NULL, &error) ||
        (output != NULL && (folder = pl_output_folder(output, &error)) == NULL)) {
        return pl_usage_error("report", "%s", error.message);
    }
    const struct pl_report_options options = {.no_plots = arguments->values[NO_PLOTS].count > 0,
                                              .runs = arguments->values[RUN],
                                              .keys = arguments->assignments,
                                              .all = arguments->values[ALL].count > 0,
                                              .sources = folder != NULL ? arguments->operands
                                                                        : (struct pl_names){0}};
    const char *target = folder != NULL ? folder : arguments->operands.names[0];
    const enum pl_exit status = pl_report_show(target, options);
    if (status == PL_EXIT_OK) {
        pl_log_page(target);
    }
    free(folder);
    return status;
}

enum pl_exit pl_command_report(int argc, char **argv)
{
    if (pl_wants_help(argc, argv)) {
        fputs(help, stdout);
        return PL_EXIT_OK;
    }
    return pl_arguments_apply("report", &syntax, argc, argv, report);
}
