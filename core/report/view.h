/* A folder's runs as a specification wants them seen: with its derived columns, and with rows and
 * columns that give each run a cell of its own. The tables, plots and page are drawn from this. */
#ifndef PINTLAB_REPORT_VIEW_H
#define PINTLAB_REPORT_VIEW_H

#include "report/groups.h"

struct pl_view {
    const struct pl_results *results;
    const struct pl_report_spec *spec;
    struct pl_runs runs; /* all of them */
    struct pl_list row_keys, column_keys;
    struct pl_list keys;    /* both of them: together they tell all runs apart */
    struct pl_list added;   /* those that the experiment's table left out */
    struct pl_list naming;  /* `keys`, and a few more that say what a run is */
    struct pl_list varying; /* the keys whose value is not the same in all runs */
    struct pl_list values;  /* the columns to show, the main one first */
    struct pl_list inputs;  /* the derived columns that follow from keys alone */
    const char *iterations; /* that column, or for an analysis "predicted_iterations" */
    struct pl_groups rows, columns;
    struct pl_styles *styles; /* those that have been needed so far */
};

/* Adds the derived columns and observed orders to the results. The view borrows its arguments, and
 * must be freed even where this fails. */
bool pl_view_make(struct pl_results *results, const struct pl_report_spec *spec,
                  struct pl_view *view, struct pl_error *error);
void pl_view_free(struct pl_view *view);

/* Whether all runs share one cell, so that `keys` says nothing about them. */
static inline bool pl_view_is_single(const struct pl_view *view)
{
    return view->rows.count == 1 && view->columns.count == 1;
}

bool pl_some_run_has(const struct pl_results *results, const char *column);

#endif
