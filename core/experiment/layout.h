/* Which keys tell a sweep's runs apart, and how its table shows them. */
#ifndef PINTLAB_EXPERIMENT_LAYOUT_H
#define PINTLAB_EXPERIMENT_LAYOUT_H

#include "experiment/plan.h"

enum { PL_MAX_TABLE_NAMES = 2 * PL_MAX_IDS };

/* It points into itself and into the plan, so neither may move. */
struct pl_layout {
    bool is_swept[PL_MAX_IDS];
    size_t most_values[PL_MAX_IDS]; /* in one list, or one for each case */
    struct pl_names swept;
    struct pl_table_layout table;
    const char *swept_names[PL_MAX_IDS];
    const char *row_names[PL_MAX_TABLE_NAMES], *column_names[PL_MAX_TABLE_NAMES];
};

/* Fills in what is swept. */
bool pl_layout_find_swept(const struct pl_plan *plan, struct pl_layout *layout,
                          struct pl_error *error);

/* Fills in the table. `options` are the plugins' own, or NULL where they are not yet known. */
bool pl_layout_table(const struct pl_plan *plan, struct pl_names results,
                     const struct pl_names *options, struct pl_layout *layout,
                     struct pl_error *error);

#endif
