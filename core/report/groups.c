#include "report/groups.h"

#include "base/memory.h"
#include "base/number.h"
#include "store/lines.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct pl_sort_entry {
    size_t group, first_run, run;
    const char *text;
    double number; /* groups are sorted by this, and then by `first_run` */
};

bool pl_runs_make(const struct pl_results *results, struct pl_runs *runs, struct pl_error *error)
{
    const size_t count = pl_results_count(results);
    *runs = (struct pl_runs){results, count, pl_allocate(count, sizeof *runs->indices, error),
                             pl_allocate(count, sizeof *runs->work, error)};
    for (size_t run = 0; runs->indices != NULL && run < count; run++) {
        runs->indices[run] = run;
    }
    return runs->indices != NULL && runs->work != NULL;
}

void pl_runs_free(struct pl_runs *runs)
{
    free(runs->indices);
    free(runs->work);
}

static int by_text(const void *left, const void *right)
{
    const struct pl_sort_entry *a = left, *b = right;
    const int sign =
        a->group != b->group ? pl_compare_sizes(a->group, b->group) : strcmp(a->text, b->text);
    return sign != 0 ? sign : pl_compare_sizes(a->run, b->run);
}

static int as_shown(const void *left, const void *right)
{
    const struct pl_sort_entry *a = left, *b = right;
    const int sign = a->group != b->group ? pl_compare_sizes(a->group, b->group)
                                          : pl_rising(&a->number, &b->number);
    return sign != 0 ? sign : pl_compare_sizes(a->first_run, b->first_run);
}

/* Splits each group by one more key, and returns the number of groups. */
static size_t split(const struct pl_runs *runs, const char *key)
{
    const bool joined = pl_results_overview(runs->results)->joined;
    struct pl_sort_entry *entries = runs->work;
    for (size_t i = 0; i < runs->count; i++) {
        entries[i].first_run = entries[i].run;
        entries[i].text = pl_results_heading(runs->results, entries[i].run, key);
        entries[i].number = joined ? fmin(pl_text_number(entries[i].text), INFINITY) : 0;
    }
    qsort(entries, runs->count, sizeof *entries, by_text);
    for (size_t i = 1; i < runs->count; i++) {
        if (entries[i].group == entries[i - 1].group &&
            strcmp(entries[i].text, entries[i - 1].text) == 0) {
            entries[i].first_run = entries[i - 1].first_run;
        }
    }
    qsort(entries, runs->count, sizeof *entries, as_shown);
    size_t count = 0;
    for (size_t i = 0; i < runs->count; i++) {
        count += i == 0 || entries[i].first_run != entries[i - 1].first_run;
        entries[i].group = count - 1;
    }
    return count;
}

/* Leaves the groups in `runs->work`. */
size_t pl_groups_count(const struct pl_runs *runs, struct pl_names keys)
{
    for (size_t i = 0; i < runs->count; i++) {
        runs->work[i] = (struct pl_sort_entry){0, runs->indices[0], runs->indices[i], "", 0};
    }
    size_t count = runs->count > 0;
    for (size_t i = 0; i < keys.count; i++) {
        count = split(runs, keys.names[i]);
    }
    return count;
}

bool pl_groups_make(const struct pl_runs *runs, struct pl_names keys, struct pl_groups *groups,
                    struct pl_error *error)
{
    *groups =
        (struct pl_groups){pl_groups_count(runs, keys),
                           pl_allocate(pl_results_count(runs->results), sizeof(size_t), error),
                           pl_allocate(runs->count, sizeof(size_t), error)};
    const bool ok = groups->of != NULL && groups->first != NULL;
    for (size_t i = 0; ok && i < runs->count; i++) {
        groups->of[runs->work[i].run] = runs->work[i].group;
        groups->first[runs->work[i].group] = runs->work[i].first_run;
    }
    return ok;
}

void pl_groups_free(struct pl_groups *groups)
{
    free(groups->of);
    free(groups->first);
}

struct pl_list pl_keys_needed(const struct pl_runs *runs, struct pl_list keys,
                              struct pl_names candidates)
{
    struct pl_list needed = {0};
    size_t count = pl_groups_count(runs, pl_list_names(&keys));
    for (size_t i = 0; i < candidates.count && count < runs->count; i++) {
        const size_t before = count;
        count = split(runs, candidates.names[i]);
        if (count > before) {
            pl_list_add(&needed, candidates.names[i]);
        }
    }
    return needed;
}

bool pl_runs_agree(const struct pl_results *results, size_t a, size_t b, const char *key)
{
    return strcmp(pl_results_heading(results, a, key), pl_results_heading(results, b, key)) == 0;
}

double pl_text_number(const char *text)
{
    double value = 0;
    return strpbrk(text, "dD") == NULL && pl_number_parse(text, &value) ? value : NAN;
}

double pl_cell_number(const struct pl_results *results, size_t run, const char *column)
{
    return pl_text_number(pl_results_cell(results, run, column));
}

bool pl_is_numeric(const struct pl_runs *runs, const char *column)
{
    bool numbers = false, texts = false;
    for (size_t i = 0; i < runs->count; i++) {
        const char *text = pl_results_cell(runs->results, runs->indices[i], column);
        const bool number = !isnan(pl_text_number(text));
        numbers = numbers || number;
        texts = texts || (!number && text[0] != '\0' && strcmp(text, "inf") != 0);
    }
    return numbers && !texts && strcmp(column, "label") != 0;
}

struct pl_names pl_list_names(const struct pl_list *list)
{
    return (struct pl_names){list->count, list->names};
}

bool pl_list_has(const struct pl_list *list, const char *name)
{
    return pl_names_index(pl_list_names(list), name) < list->count;
}

void pl_list_add(struct pl_list *list, const char *name)
{
    if (list->count < PL_MAX_LISTED && !pl_list_has(list, name)) {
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

size_t pl_spread(size_t i, size_t taken, size_t count)
{
    return taken < 2 ? 0 : (i * (count - 1) + (taken - 1) / 2) / (taken - 1);
}
