#include "store/origin.h"

#include "base/hash.h"
#include "store/record.h"

#include <search.h>
#include <string.h>
#include <sys/stat.h>

bool pl_same_folder(const char *a, const char *b)
{
    struct stat first, second;
    return a == b || (stat(a, &first) == 0 && stat(b, &second) == 0 &&
                      first.st_dev == second.st_dev && first.st_ino == second.st_ino);
}

static enum pl_worth worth_of(const char *folder, const struct pl_id *name, enum pl_task task)
{
    const struct pl_plugin_facts unknown = {0};
    const enum pl_run_state run = pl_record_state(folder, name, PL_TASK_RUN, unknown);
    if (run == PL_RUN_FINISHED || run == PL_RUN_OUTDATED) {
        return run == PL_RUN_FINISHED ? PL_WORTH_SOLVE : PL_WORTH_OUTDATED_SOLVE;
    }
    const enum pl_run_state own =
        task == PL_TASK_RUN ? run : pl_record_state(folder, name, task, unknown);
    if (own == PL_RUN_MISSING) {
        return PL_WORTH_NOTHING;
    }
    return own == PL_RUN_FAILED ? PL_WORTH_FAILURE : PL_WORTH_ANALYSIS;
}

struct pl_origin pl_origin_read(const char *folder, const struct pl_id *name,
                                const struct pl_id *id, enum pl_task task)
{
    struct pl_origin origin = {folder, *name, *id, .worth = worth_of(folder, name, task)};
    const bool solved = origin.worth >= PL_WORTH_OUTDATED_SOLVE;
    struct pl_lines record;
    if (pl_record_read(folder, name, solved ? PL_TASK_RUN : task, &record) != PL_RUN_MISSING &&
        !pl_id_parse(pl_lines_text(&record, PL_ID_LINE), &origin.id)) {
        const char *ratio = pl_lines_text(&record, pl_columns[PL_COLUMN_RESIDUAL_RATIO].name);
        origin.id = pl_id_of_keys(&record);
        origin.outcome = solved ? pl_hash_text(0, ratio) : 0;
    }
    pl_lines_free(&record);
    return origin;
}

struct naming {
    const char *target;
    bool keep_equals;
    enum pl_task task;
    void *taken; /* a tree of the first origin with each new name */
};

static int by_new_name(const void *left, const void *right)
{
    const struct pl_origin *a = left, *b = right;
    return strcmp(a->new_name.text, b->new_name.text);
}

static bool may_take_name(const struct naming *naming, const struct pl_origin *origin)
{
    struct pl_origin *const *holder = tfind(origin, &naming->taken, by_new_name);
    if (holder != NULL) {
        return (*holder)->folder == origin->folder &&
               strcmp((*holder)->name.text, origin->name.text) == 0;
    }
    const enum pl_worth held = worth_of(naming->target, &origin->new_name, naming->task);
    return held <= PL_WORTH_FAILURE || held < origin->worth ||
           (held == origin->worth && !naming->keep_equals);
}

static void keep_origin(void *origin)
{
    (void)origin;
}

/* Names the runs that are in the target already, which stay where they are, or else the others. */
static bool name_runs(struct naming *naming, struct pl_origin *origins, size_t count, bool own,
                      struct pl_error *error)
{
    for (struct pl_origin *origin = origins; origin < origins + count; origin++) {
        if (pl_same_folder(origin->folder, naming->target) == own) {
            origin->new_name = origin->name;
            while (!own && !may_take_name(naming, origin)) {
                origin->new_name = pl_id_next(&origin->new_name);
            }
            PL_REQUIRE(tsearch(origin, &naming->taken, by_new_name) != NULL, error,
                       "out of memory");
        }
    }
    return true;
}

bool pl_origins_name(struct pl_origin *origins, size_t count, const char *target, bool keep_equals,
                     enum pl_task task, struct pl_error *error)
{
    struct naming naming = {target, keep_equals, task, NULL};
    const bool ok = name_runs(&naming, origins, count, true, error) &&
                    name_runs(&naming, origins, count, false, error);
    tdestroy(naming.taken, keep_origin);
    return ok;
}
