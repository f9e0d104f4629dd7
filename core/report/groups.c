#include "report/groups.h"

#include "base/memory.h"
#include "store/lines.h"

#include <stdlib.h>
#include <string.h>

struct entry {
    size_t group, first_run, run;
    const char *text;
};

static int by_text(const void *left, const void *right)
{
    const struct entry *a = left, *b = right;
    const int order =
        a->group != b->group ? pl_compare_sizes(a->group, b->group) : strcmp(a->text, b->text);
    return order != 0 ? order : pl_compare_sizes(a->run, b->run);
}

static int by_first_run(const void *left, const void *right)
{
    const struct entry *a = left, *b = right;
    return a->group != b->group ? pl_compare_sizes(a->group, b->group)
                                : pl_compare_sizes(a->first_run, b->first_run);
}

/* Splits each group by one more key. */
static void refine(const struct pl_results *results, const char *key, struct entry *entries,
                   struct pl_groups *groups)
{
    const size_t count = pl_results_count(results);
    for (size_t run = 0; run < count; run++) {
        entries[run] =
            (struct entry){groups->of[run], run, run, pl_results_heading(results, run, key)};
    }
    qsort(entries, count, sizeof *entries, by_text);
    for (size_t i = 1; i < count; i++) {
        if (entries[i].group == entries[i - 1].group &&
            strcmp(entries[i].text, entries[i - 1].text) == 0) {
            entries[i].first_run = entries[i - 1].first_run;
        }
    }
    qsort(entries, count, sizeof *entries, by_first_run);
    groups->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || entries[i].first_run != entries[i - 1].first_run) {
            groups->first[groups->count++] = entries[i].first_run;
        }
        groups->of[entries[i].run] = groups->count - 1;
    }
}

bool pl_groups_make(const struct pl_results *results, struct pl_names keys,
                    struct pl_groups *groups, struct pl_error *error)
{
    const size_t count = pl_results_count(results);
    *groups = (struct pl_groups){count > 0, pl_allocate(count, sizeof(size_t), error),
                                 pl_allocate(count, sizeof(size_t), error)};
    struct entry *entries = pl_allocate(count, sizeof *entries, error);
    const bool ok = entries != NULL && groups->of != NULL && groups->first != NULL;
    for (size_t i = 0; ok && i < keys.count; i++) {
        refine(results, keys.names[i], entries, groups);
    }
    free(entries);
    if (!ok) {
        pl_groups_free(groups);
    }
    return ok;
}

void pl_groups_free(struct pl_groups *groups)
{
    free(groups->of);
    free(groups->first);
    *groups = (struct pl_groups){0};
}

bool pl_groups_count(const struct pl_results *results, struct pl_names keys, size_t *count,
                     struct pl_error *error)
{
    struct pl_groups groups;
    const bool ok = pl_groups_make(results, keys, &groups, error);
    *count = groups.count;
    pl_groups_free(&groups);
    return ok;
}

bool pl_runs_agree(const struct pl_results *results, size_t a, size_t b, const char *key)
{
    return strcmp(pl_results_heading(results, a, key), pl_results_heading(results, b, key)) == 0;
}

struct pl_names pl_list_names(const struct pl_list *list)
{
    return (struct pl_names){list->count, list->names};
}

void pl_list_add(struct pl_list *list, const char *name)
{
    if (list->count < PL_MAX_LISTED && !pl_is_among(pl_list_names(list), name)) {
        list->names[list->count++] = name;
    }
}

void pl_list_extend(struct pl_list *list, struct pl_names names)
{
    for (size_t i = 0; i < names.count; i++) {
        pl_list_add(list, names.names[i]);
    }
}

void pl_list_remove(struct pl_list *list, const char *name)
{
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->names[i], name) != 0) {
            list->names[kept++] = list->names[i];
        }
    }
    list->count = kept;
}

bool pl_is_among(struct pl_names names, const char *name)
{
    return pl_names_index(names, name) < names.count;
}

size_t pl_spread(size_t i, size_t taken, size_t count)
{
    return taken < 2 ? 0 : (i * (count - 1) + (taken - 1) / 2) / (taken - 1);
}
