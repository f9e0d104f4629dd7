/* report.html: one page that needs no other file. */
#ifndef PINTLAB_REPORT_PAGE_H
#define PINTLAB_REPORT_PAGE_H

#include "report/plot/plot.h"
#include "report/table/table.h"

/* Beyond these, the page points to results.csv. */
enum { PL_PAGE_RUNS = 2000, PL_PAGE_CELLS = 40000 };

struct pl_page {
    const struct pl_view *view;
    const struct pl_table *table;
    const struct pl_plots *plots;
    const char *plots_folder;
    const char *warnings;
};

void pl_page_write(FILE *out, const struct pl_page *page);

/* The parts of the page. It lists the first runs, the runs that have plots, and the first runs that
 * failed. */
extern const char pl_page_style[], pl_page_script[];
void pl_page_runs(FILE *out, const struct pl_page *page);

#endif
