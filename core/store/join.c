#include "store/join.h"

#include "base/memory.h"
#include "store/files/file.h"
#include "store/join_manifest.h"
#include "store/record.h"

#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

/* A text by which a row is found. */
struct mark {
    const char *text;
    size_t row;
};

struct joiner {
    struct pl_arena *arena;
    const char *target;
    enum pl_task task;
    bool is_copy; /* of one sweep, whose rows and swept keys stay as they are */
    size_t count, key_count;
    struct pl_joined_row *rows;
    struct pl_origin *origins; /* one for each row */
    const char **keys;
    void *marks; /* a tree of "NAME LABEL", "ID LABEL" and "NAME/FOLDER" for each run */
    struct pl_error *error;
};

static int by_text(const void *left, const void *right)
{
    const struct mark *a = left, *b = right;
    return strcmp(a->text, b->text);
}

/* The row that is filed under this text in the joiner's tree; j->count if there is none. */
static size_t marked_row(const struct joiner *j, const char *text)
{
    struct mark *const *found = tfind(&(struct mark){.text = text}, &j->marks, by_text);
    return found != NULL ? (*found)->row : j->count;
}

static bool add_mark(struct joiner *j, const char *text, size_t row)
{
    struct mark *mark = pl_arena_allocate(&j->arena, 1, sizeof *mark, j->error);
    if (mark == NULL) {
        return false;
    }
    *mark = (struct mark){text, row};
    return tsearch(mark, &j->marks, by_text) != NULL || PL_FAIL(j->error, "out of memory");
}

static const char *place_of(struct joiner *j, const char *folder, const struct pl_id *name)
{
    return pl_arena_format(&j->arena, j->error, "%s/%s", name->text, folder);
}

static bool add_keys(struct joiner *j, struct pl_names keys)
{
    for (size_t i = 0; i < keys.count; i++) {
        if (pl_names_index((struct pl_names){j->key_count, j->keys}, keys.names[i]) ==
            j->key_count) {
            j->keys = pl_arena_extend(&j->arena, j->keys, j->key_count, sizeof *j->keys, j->error);
            if (j->keys == NULL) {
                return false;
            }
            j->keys[j->key_count++] = keys.names[i];
        }
    }
    return true;
}

/* The row that has this run under the same label; j->count if there is none. */
static size_t find_row(const struct joiner *j, const struct pl_origin *origin, const char *by_name,
                       const char *by_id)
{
    const size_t named = marked_row(j, by_name), row = marked_row(j, by_id);
    if (named < j->count || row == j->count) {
        return named;
    }
    const uint64_t outcome = j->origins[row].outcome;
    return outcome == 0 || origin->outcome == 0 || outcome == origin->outcome ? row : j->count;
}

/* A run that two sweeps share is one row, unless they label it differently. */
static bool add_row(struct joiner *j, struct pl_joined_row row, struct pl_origin origin)
{
    const char *label = pl_joined_cell(&row, "label"),
               *place = place_of(j, origin.folder, &origin.name);
    const char *by_name = pl_arena_format(&j->arena, j->error, "%s %s", origin.name.text, label);
    const char *by_id = pl_arena_format(&j->arena, j->error, "%s %s", origin.id.text, label);
    if (place == NULL || by_name == NULL || by_id == NULL) {
        return false;
    }
    const size_t index = j->is_copy ? j->count : find_row(j, &origin, by_name, by_id);
    if (index == j->count) {
        j->rows = pl_arena_extend(&j->arena, j->rows, index, sizeof *j->rows, j->error);
        j->origins = pl_arena_extend(&j->arena, j->origins, index, sizeof origin, j->error);
        if (j->rows == NULL || j->origins == NULL) {
            return false;
        }
        j->rows[j->count] = row;
        j->origins[j->count++] = origin;
    }
    struct pl_origin *best = &j->origins[index];
    if (origin.worth > best->worth ||
        (origin.worth == best->worth && pl_same_folder(origin.folder, j->target) &&
         !pl_same_folder(best->folder, j->target))) {
        *best = origin;
    }
    return add_mark(j, place, index) && add_mark(j, by_name, index) && add_mark(j, by_id, index);
}

/* A record's lines "key" give the keys that its run used. */
static bool add_record(struct joiner *j, struct pl_origin origin, const struct pl_lines *record)
{
    const char **keys = pl_arena_allocate(&j->arena, 2 * record->count, sizeof *keys, j->error);
    if (keys == NULL) {
        return false;
    }
    const char **values = keys + record->count;
    size_t count = 0;
    for (const struct pl_line *line = record->lines; line < record->lines + record->count; line++) {
        if (strcmp(line->tag, "key") == 0) {
            keys[count] = pl_arena_format(&j->arena, j->error, "%s", pl_names_at(line->fields, 0));
            values[count] =
                pl_arena_format(&j->arena, j->error, "%s", pl_names_at(line->fields, 1));
            if (keys[count] == NULL || values[count++] == NULL) {
                return false;
            }
        }
    }
    return add_keys(j, (struct pl_names){count, keys}) &&
           add_row(j, (struct pl_joined_row){{count, keys}, .values = {count, values}}, origin);
}

/* Adds a stored run, unless its folder's sweep has it. */
static bool add_stored_run(struct joiner *j, const char *folder, const struct pl_id *name)
{
    const char *place = place_of(j, folder, name);
    struct pl_lines record;
    if (place == NULL || marked_row(j, place) < j->count ||
        pl_record_read(folder, name, j->task, &record) == PL_RUN_MISSING) {
        return place != NULL;
    }
    const bool ok = add_record(j, pl_origin_read(folder, name, name, j->task), &record);
    pl_lines_free(&record);
    return ok;
}

static bool add_stored_runs(struct joiner *j, const char *folder)
{
    size_t count;
    struct pl_id *names = pl_run_names(folder, &count, j->error);
    bool ok = names != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        ok = add_stored_run(j, folder, &names[i]);
    }
    free(names);
    return ok;
}

static bool add_sweep(struct joiner *j, const char *folder, const struct pl_manifest *manifest)
{
    const bool is_first_release = !manifest->overview.joined &&
                                  strcmp(pl_lines_text(&manifest->lines, "version"), "1.0.0") == 0;
    bool ok = add_keys(j, manifest->keys);
    for (size_t i = 0; ok && i < manifest->count; i++) {
        const struct pl_manifest_row *listed = &manifest->rows[i];
        const struct pl_joined_row row = {
            manifest->keys, {listed->fields.count - 1, listed->fields.names + 1}, listed->headings};
        const struct pl_id name = pl_manifest_id(manifest, i);
        struct pl_id id = is_first_release ? pl_id_of_cells(row.keys, row.values) : name;
        (void)pl_id_parse(pl_names_at(listed->id, 0), &id);
        ok = add_row(j, row, pl_origin_read(folder, &name, &id, j->task));
    }
    return ok;
}

static bool add_folders(struct joiner *j, struct pl_names folders, struct pl_manifest *sweeps,
                        bool all)
{
    bool ok = true;
    for (size_t i = 0; ok && i < folders.count; i++) {
        if (!pl_manifest_read(folders.names[i], &sweeps[i], j->error)) {
            return false;
        }
        const char *command = sweeps[i].overview.command;
        PL_REQUIRE(strcmp(command, sweeps[0].overview.command) == 0, j->error,
                   "'%s' comes from 'pintlab %s' and '%s' from 'pintlab %s'; join folders of one "
                   "command",
                   folders.names[0], sweeps[0].overview.command, folders.names[i], command);
        j->task =
            strcmp(command, pl_task_command(PL_TASK_RUN)) == 0 ? PL_TASK_RUN : PL_TASK_ANALYZE;
        ok = add_sweep(j, folders.names[i], &sweeps[i]);
    }
    for (size_t i = 0; ok && all && i < folders.count; i++) {
        ok = add_stored_runs(j, folders.names[i]);
    }
    return ok;
}

static bool finish(struct joiner *j, const struct pl_manifest *first, struct pl_join *join)
{
    join->origins = pl_allocate(j->count, sizeof *join->origins, j->error);
    if (join->origins == NULL || !pl_origins_name(j->origins, j->count, j->target,
                                                  join->target_is_source, j->task, j->error)) {
        return false;
    }
    for (size_t i = 0; i < j->count; i++) {
        join->origins[i] = j->origins[i];
    }
    const struct pl_joined_rows rows = {
        j->count, j->rows, j->origins, {j->key_count, j->keys}, j->is_copy};
    return pl_joined_manifest(&rows, first, &join->manifest, j->error);
}

static void keep_mark(void *mark)
{
    (void)mark; /* the arena holds it */
}

bool pl_join_read(struct pl_names folders, const char *target, bool all, struct pl_join *join,
                  struct pl_error *error)
{
    struct joiner j = {.target = target, .is_copy = folders.count == 1 && !all, .error = error};
    struct pl_manifest *sweeps = pl_arena_allocate(&j.arena, folders.count, sizeof *sweeps, error);
    *join = (struct pl_join){0};
    for (size_t i = 0; i < folders.count; i++) {
        join->target_is_source = join->target_is_source || pl_same_folder(folders.names[i], target);
    }
    const bool ok =
        sweeps != NULL && add_folders(&j, folders, sweeps, all) && finish(&j, &sweeps[0], join);
    for (size_t i = 0; sweeps != NULL && i < folders.count; i++) {
        pl_manifest_free(&sweeps[i]);
    }
    tdestroy(j.marks, keep_mark);
    pl_arena_destroy(j.arena);
    return ok;
}

void pl_join_free(struct pl_join *join)
{
    pl_manifest_free(&join->manifest);
    free(join->origins);
}
