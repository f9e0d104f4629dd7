/* Runs sorted into groups that agree in some keys: a table's rows, its columns, a plot's curves. */
#ifndef PINTLAB_REPORT_GROUPS_H
#define PINTLAB_REPORT_GROUPS_H

#include "base/order.h"
#include "store/results.h"

/* Groups are nested by their keys, and otherwise in the order in which the sweep meets them. */
struct pl_groups {
    size_t count;
    size_t *of;    /* each run's group */
    size_t *first; /* each group's first run */
};

/* Without keys, all runs are one group. */
bool pl_groups_make(const struct pl_results *results, struct pl_names keys,
                    struct pl_groups *groups, struct pl_error *error);
void pl_groups_free(struct pl_groups *groups);

/* The number of groups alone. */
bool pl_groups_count(const struct pl_results *results, struct pl_names keys, size_t *count,
                     struct pl_error *error);

bool pl_runs_agree(const struct pl_results *results, size_t a, size_t b, const char *key);

/* A list of names without repeats, which borrows them. */
enum { PL_MAX_LISTED = 128 };
struct pl_list {
    size_t count;
    const char *names[PL_MAX_LISTED];
};
struct pl_names pl_list_names(const struct pl_list *list);
void pl_list_add(struct pl_list *list, const char *name); /* unless it is there, or full */
void pl_list_extend(struct pl_list *list, struct pl_names names);
void pl_list_remove(struct pl_list *list, const char *name);

bool pl_is_among(struct pl_names names, const char *name);

/* The i-th of `taken` indices spread evenly over 0 ... count - 1, with both ends. */
size_t pl_spread(size_t i, size_t taken, size_t count);

#endif
