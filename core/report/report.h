/* A results folder's stored runs -> results.csv, table.tex, plots/ and report.html. */
#ifndef PINTLAB_REPORT_REPORT_H
#define PINTLAB_REPORT_REPORT_H

#include "base/error.h"

#include <stddef.h>

struct pl_results;

/* All zero is the usual report. */
struct pl_report_options {
    bool no_plots; /* never start gnuplot */
    size_t run_count;
    const char *const *runs; /* whose plots to draw: ids, or row numbers from 1 */
};

struct pl_report {
    char *table;                    /* for the terminal, in whole lines; released with free() */
    char warnings[PL_MESSAGE_SIZE]; /* such as a missing gnuplot; empty if there are none */
};

/* Writes each file atomically, so several processes may report on one folder at once. The sweep
 * may be incomplete. `report->table` may be set even on failure. */
bool pl_report_write(const struct pl_results *results, const struct pl_report_options *options,
                     struct pl_report *report, struct pl_error *error);

/* Removes the files that pl_report_write wrote in a folder, but no script that the user edited. */
bool pl_report_remove(const char *folder, struct pl_error *error);

#endif
