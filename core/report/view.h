/* Which keys make a table's rows and columns, so that each run has a cell of its own. */
#ifndef PINTLAB_REPORT_VIEW_H
#define PINTLAB_REPORT_VIEW_H

#include "report/groups.h"
#include "report/value.h"

struct pl_view {
    const struct pl_results *results;
    struct pl_list row_keys, column_keys;
    struct pl_list keys;    /* both of them: together they tell all runs apart */
    struct pl_list added;   /* those that the experiment's table left out */
    struct pl_list naming;  /* `keys`, and a few more that say what a run is */
    struct pl_list varying; /* the keys whose value is not the same in all runs */
    struct pl_list values;  /* the results to show, the main one first */
    struct pl_groups rows, columns;
    struct pl_style styles[PL_MAX_LISTED]; /* of `naming` */
};

/* The view borrows the results, and must be freed even where this fails. */
bool pl_view_make(const struct pl_results *results, struct pl_view *view, struct pl_error *error);
void pl_view_free(struct pl_view *view);

/* For one of `naming`. */
const struct pl_style *pl_view_style(const struct pl_view *view, const char *key);

/* "iterations", or "predicted_iterations" for an analysis. */
const char *pl_view_iterations(const struct pl_view *view);

bool pl_view_is_single(const struct pl_view *view); /* one run alone */

/* A run's settings of some of `naming`, between commas. */
struct pl_phrase pl_view_describe(const struct pl_view *view, struct pl_names keys, size_t run);

#endif
