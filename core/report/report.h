/* A results folder's stored runs -> results.csv, table.tex, plots/ and report.html. */
#ifndef PINTLAB_REPORT_REPORT_H
#define PINTLAB_REPORT_REPORT_H

#include "store/manifest.h"

#define PL_PAGE_FILE "report.html"

/* All zero is the usual report. */
struct pl_report_options {
    bool csv_only;        /* results.csv and nothing else, for a sweep that must stop at once */
    bool no_plots;        /* never start gnuplot */
    size_t width;         /* of the terminal, where a wider table is split; 0 for no limit */
    struct pl_names runs; /* more runs to plot: ids, or their numbers on the page */
    struct pl_names keys; /* each "key=value", in place of that key of the stored specification */

    /* Which runs it has, if not those of the folder's last sweep. */
    const struct pl_manifest *manifest; /* those of this sweep, which becomes the folder's */
    const char *experiment;             /* with `manifest`: its resolved.yaml */
    bool all;                           /* every run that is stored */
    struct pl_names sources; /* those of these folders, which are stored in it, with `keys` */
};

struct pl_report {
    char *table;                    /* for the terminal, in whole lines; released with free() */
    char warnings[PL_MESSAGE_SIZE]; /* such as a missing gnuplot; empty if there are none */
    bool bad_input;                 /* it failed on a folder or an option, and wrote no report */
};

/* Writes a folder's report; the sweep need not be finished. Reports on one folder take turns, and
 * each reads the runs when its turn has come, so the last report has them all. `report->table` may
 * be set even on failure. */
bool pl_report_write(const char *folder, const struct pl_report_options *options,
                     struct pl_report *report, struct pl_error *error);

/* Removes the files that pl_report_write wrote in a folder, but no script that the user edited. */
bool pl_report_remove(const char *folder, struct pl_error *error);

#endif
