/* pintlab report DIR */
#include "cli/report.h"

#include "base/memory.h"
#include "cli/commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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

int pl_report_show(const char *folder, struct pl_report_options options)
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
        pl_say("warning: %s", report.warnings);
    }
    return ok ? PL_EXIT_OK
              : pl_complain(report.bad_input ? PL_EXIT_BAD_INPUT : PL_EXIT_FAILED, &error);
}

/* `runs` has room for all arguments. */
static int report_on_arguments(int argc, char **argv, const char **runs)
{
    struct pl_report_options options = {.runs = runs};
    const char *folder = NULL;
    bool only_names = false;
    for (int i = 1; i < argc; i++) {
        const char *word = argv[i];
        if (only_names || word[0] != '-') {
            if (folder != NULL) {
                return pl_misuse("report", "give one folder, not both '%s' and '%s'", folder, word);
            }
            folder = word;
        } else if (strcmp(word, "--") == 0) {
            only_names = true;
        } else if (strcmp(word, "--no-plots") == 0) {
            options.no_plots = true;
        } else if (strncmp(word, "--run=", strlen("--run=")) == 0) {
            runs[options.run_count++] = word + strlen("--run=");
        } else if (strcmp(word, "--run") != 0) {
            return pl_misuse("report", "unknown option '%s'", word);
        } else if (++i < argc) {
            runs[options.run_count++] = argv[i];
        } else {
            return pl_misuse("report", "--run needs a run's id or number");
        }
    }
    if (folder == NULL || folder[0] == '\0') {
        return pl_misuse("report", "name the results folder, such as results/sweep");
    }
    return pl_report_show(folder, options);
}

int pl_command_report(int argc, char **argv)
{
    if (pl_wants_help(argc, argv)) {
        fputs(help, stdout);
        return PL_EXIT_OK;
    }
    struct pl_error error;
    const char **runs = pl_allocate((size_t)argc, sizeof *runs, &error);
    if (runs == NULL) {
        return pl_complain(PL_EXIT_FAILED, &error);
    }
    const int status = report_on_arguments(argc, argv, runs);
    free(runs);
    return status;
}
