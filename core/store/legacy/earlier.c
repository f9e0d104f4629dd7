#include "store/legacy/earlier.h"

#include "base/hash.h"
#include "base/memory.h"
#include "store/files/file.h"
#include "store/record.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

struct earlier_run {
    struct pl_id id, name;
    bool is_solved;
    uint64_t outcome; /* a hash of its residual ratio */
    bool is_ambiguous;
};

static int by_id(const void *left, const void *right)
{
    const struct earlier_run *a = left, *b = right;
    return strcmp(a->id.text, b->id.text);
}

/* Each build of release 1.0.0 stored the same keys under a name of its own. If two such runs
 * disagree, one came from a changed plugin of the same name, and neither is used. */
static void merge(struct earlier_run *known, const struct earlier_run *run)
{
    const bool is_ambiguous = known->is_ambiguous || (known->is_solved && run->is_solved &&
                                                      known->outcome != run->outcome);
    if (known->is_solved == run->is_solved ? strcmp(run->name.text, known->name.text) < 0
                                           : run->is_solved) {
        *known = *run;
    }
    known->is_ambiguous = is_ambiguous;
}

/* Adds a run to the tree. If memory is short it is left out, and the sweep does it again. */
static void note(struct pl_earlier_runs *runs, const struct earlier_run *run)
{
    struct pl_error ignored;
    struct earlier_run *copy = pl_allocate(1, sizeof *copy, &ignored);
    struct earlier_run **known =
        copy != NULL ? tsearch(memcpy(copy, run, sizeof *run), &runs->tree, by_id) : NULL;
    if (known == NULL || *known != copy) {
        free(copy);
        if (known != NULL) {
            merge(*known, run);
        }
    }
}

static void read_run(struct pl_earlier_runs *runs, const struct pl_id *name)
{
    struct pl_lines record;
    struct earlier_run run = {.name = *name};
    run.is_solved = pl_record_read(runs->folder, name, PL_TASK_RUN, &record) == PL_RUN_FINISHED;
    if (!run.is_solved) {
        pl_lines_free(&record);
    }
    if (run.is_solved ||
        pl_record_read(runs->folder, name, PL_TASK_ANALYZE, &record) == PL_RUN_FINISHED) {
        if (!pl_id_parse(pl_lines_text(&record, PL_ID_LINE), &run.id)) {
            run.id = pl_id_of_keys(&record);
        }
        run.outcome =
            pl_hash_text(0, pl_lines_text(&record, pl_columns[PL_COLUMN_RESIDUAL_RATIO].name));
        if (strcmp(run.id.text, name->text) != 0) {
            note(runs, &run);
        }
    }
    pl_lines_free(&record);
}

static void read_runs(struct pl_earlier_runs *runs)
{
    struct pl_error ignored;
    size_t count;
    struct pl_id *names = pl_run_names(runs->folder, &count, &ignored);
    for (size_t i = 0; i < count; i++) {
        read_run(runs, &names[i]);
    }
    free(names);
    runs->is_read = true;
}

static bool has_folder(const struct pl_earlier_runs *runs, const struct pl_id *id)
{
    char name[sizeof PL_RUNS_FOLDER + sizeof id->text];
    snprintf(name, sizeof name, PL_RUNS_FOLDER "/%s", id->text);
    return pl_file_exists(runs->folder, name);
}

struct pl_id pl_earlier_runs_find(struct pl_earlier_runs *runs, const struct pl_id *id)
{
    if (!runs->is_read && !has_folder(runs, id)) {
        read_runs(runs);
    }
    struct earlier_run **found = tfind(&(struct earlier_run){.id = *id}, &runs->tree, by_id);
    return found == NULL || (*found)->is_ambiguous || has_folder(runs, id) ? *id : (*found)->name;
}

void pl_earlier_runs_free(struct pl_earlier_runs *runs)
{
    tdestroy(runs->tree, free);
}
