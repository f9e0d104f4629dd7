/* Which keys make a table's rows and columns, so that each run has a cell of its own. */
#ifndef PINTLAB_REPORT_LAYOUT_H
#define PINTLAB_REPORT_LAYOUT_H

#include "report/groups.h"
#include "report/value.h"

struct pl_layout {
    const struct pl_results *results;
    struct pl_list row_keys, column_keys;
    struct pl_list keys;   /* both of them: together they tell all runs apart */
    struct pl_list added;  /* those that the experiment's table left out */
    struct pl_list values; /* the results to show, the main one first */
    struct pl_groups rows, columns;
    struct pl_style styles[PL_MAX_LISTED]; /* of `keys` */
};

/* The layout borrows the results, and must be freed even where this fails. */
bool pl_layout_make(const struct pl_results *results, struct pl_layout *layout,
                    struct pl_error *error);
void pl_layout_free(struct pl_layout *layout);

/* For one of `keys`. */
const struct pl_style *pl_layout_style(const struct pl_layout *layout, const char *key);

/* "iterations", or "predicted_iterations" for an analysis. */
const char *pl_layout_iterations(const struct pl_layout *layout);

bool pl_layout_is_single(const struct pl_layout *layout); /* one run alone */

/* A run's settings of some of `keys`, between commas. */
struct pl_phrase pl_layout_describe(const struct pl_layout *layout, struct pl_names keys,
                                    size_t run);

#endif
