/* Runs sorted into groups that agree in some keys: a table's rows, its columns, a plot's curves. */
#ifndef PINTLAB_REPORT_GROUPS_H
#define PINTLAB_REPORT_GROUPS_H

#include "base/minmax.h"
#include "store/results.h"

/* A list of names without repeats, which borrows them. */
enum { PL_MAX_LISTED = 128 };
struct pl_list {
    size_t count;
    const char *names[PL_MAX_LISTED];
};
struct pl_names pl_list_names(const struct pl_list *list);
bool pl_list_has(const struct pl_list *list, const char *name);
void pl_list_add(struct pl_list *list, const char *name); /* unless it is there, or full */
void pl_list_extend(struct pl_list *list, struct pl_names names);
void pl_list_remove(struct pl_list *list, const char *name);

/* Some of a folder's runs, by rising index. */
struct pl_runs {
    const struct pl_results *results;
    size_t count;
    size_t *indices;
    struct pl_sort_entry *work; /* for sorting, so that counting groups cannot fail */
};

/* Takes all runs. Free it even where this fails. */
bool pl_runs_make(const struct pl_results *results, struct pl_runs *runs, struct pl_error *error);
void pl_runs_free(struct pl_runs *runs);

/* Groups are numbered by their first key, then by the next, and so on. A key's values come as the
 * sweep meets them; where the runs come from several sweeps, numeric values rise instead. Without
 * keys, all runs are one group. */
struct pl_groups {
    size_t count;
    size_t *of;    /* each run's group */
    size_t *first; /* each group's first run */
};
bool pl_groups_make(const struct pl_runs *runs, struct pl_names keys, struct pl_groups *groups,
                    struct pl_error *error);
void pl_groups_free(struct pl_groups *groups); /* even where making them failed */
size_t pl_groups_count(const struct pl_runs *runs, struct pl_names keys);

/* Keeps each candidate key that separates runs which `keys` and the earlier candidates have not
 * separated. */
struct pl_list pl_keys_needed(const struct pl_runs *runs, struct pl_list keys,
                              struct pl_names candidates);

bool pl_runs_agree(const struct pl_results *results, size_t a, size_t b, const char *key);

/* A decimal number as a double; NaN for any other text. */
double pl_text_number(const char *text);
double pl_cell_number(const struct pl_results *results, size_t run, const char *column);

/* Whether a column holds numbers. It goes by the cells, so cfl is numeric even where its headings
 * are "0.5*cfl_max". */
bool pl_is_numeric(const struct pl_runs *runs, const char *column);

/* The i-th of `taken` indices spread evenly over 0 ... count - 1, with both ends. */
size_t pl_spread(size_t i, size_t taken, size_t count);

#endif
