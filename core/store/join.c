#include "store/join.h"

#include "base/hash.h"
#include "base/memory.h"
#include "store/file.h"
#include "store/record.h"

#include <dirent.h>
#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

/* Folders may differ in their keys, so each row names its own. */
struct row {
    const char *id;
    struct pl_names keys, values, headings;
};

struct joiner {
    struct pl_arena *arena;
    size_t count, key_count;
    struct row *rows;
    const char **keys;
    void *seen; /* a tree of each row's id, alone and with its label */
    struct pl_error *error;
};

static const char *cell_of(const struct row *row, const char *key)
{
    const size_t index = pl_names_index(row->keys, key);
    return index < row->keys.count ? pl_names_at(row->values, index) : "";
}

static const char *heading_of(const struct row *row, const char *key)
{
    for (size_t i = 0; i + 1 < row->headings.count; i += 2) {
        if (strcmp(row->headings.names[i], key) == 0) {
            return row->headings.names[i + 1];
        }
    }
    return cell_of(row, key);
}

static int by_text(const void *a, const void *b)
{
    return strcmp(a, b);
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

/* A run that two sweeps share is one row, unless they label it differently. */
static bool add_row(struct joiner *j, struct row row)
{
    const char *name =
        pl_arena_format(&j->arena, j->error, "%s %s", row.id, cell_of(&row, "label"));
    if (name == NULL || tfind(name, &j->seen, by_text) != NULL) {
        return name != NULL;
    }
    j->rows = pl_arena_extend(&j->arena, j->rows, j->count, sizeof *j->rows, j->error);
    PL_REQUIRE(j->rows != NULL && tsearch(name, &j->seen, by_text) != NULL &&
                   tsearch(row.id, &j->seen, by_text) != NULL,
               j->error, "out of memory");
    j->rows[j->count++] = row;
    return true;
}

/* A record's lines "key" give the keys that its run used. */
static bool add_record(struct joiner *j, const struct pl_id *id, const struct pl_lines *record)
{
    const char **keys = pl_arena_allocate(&j->arena, 2 * record->count, sizeof *keys, j->error);
    const char *name = pl_arena_format(&j->arena, j->error, "%s", id->text);
    if (keys == NULL || name == NULL) {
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
           add_row(j, (struct row){name, {count, keys}, .values = {count, values}});
}

static bool add_stored_runs(struct joiner *j, const char *folder, enum pl_task task)
{
    const char *path = pl_arena_format(&j->arena, j->error, "%s/" PL_RUNS_FOLDER, folder);
    struct dirent **entries = NULL;
    const int count = path != NULL ? scandir(path, &entries, NULL, alphasort) : 0;
    bool ok =
        path != NULL && (count >= 0 || errno == ENOENT || pl_file_blame("read", path, j->error));
    for (int i = 0; i < count; i++) {
        struct pl_id id;
        struct pl_lines record;
        if (ok && pl_id_parse(entries[i]->d_name, &id) &&
            tfind(id.text, &j->seen, by_text) == NULL &&
            pl_record_read(folder, &id, task, &record) != PL_RUN_MISSING) {
            ok = add_record(j, &id, &record);
            pl_lines_free(&record);
        }
        free(entries[i]);
    }
    free(entries);
    return ok;
}

static bool add_sweep(struct joiner *j, const struct pl_manifest *manifest)
{
    bool ok = add_keys(j, manifest->keys);
    for (size_t i = 0; ok && i < manifest->count; i++) {
        const struct pl_names fields = manifest->rows[i].fields;
        ok = add_row(j, (struct row){fields.names[0],
                                     manifest->keys,
                                     {fields.count - 1, fields.names + 1},
                                     manifest->rows[i].headings});
    }
    return ok;
}

/* Lists a key as swept if it tells apart rows that the keys before it did not. `hashes` has those
 * keys' hash for each row, and as much room again. */
static void try_swept(const struct joiner *j, const char *key, uint64_t *hashes, size_t *different,
                      FILE *stream)
{
    uint64_t *sorted = hashes + j->count;
    for (size_t i = 0; i < j->count; i++) {
        sorted[i] = hashes[i] = pl_hash_text(hashes[i], heading_of(&j->rows[i], key));
    }
    const size_t count = pl_hashes_distinct(sorted, j->count);
    if (count > *different) {
        *different = count;
        pl_field_write(stream, key);
    }
}

static bool all_rows_use(const struct joiner *j, const char *key)
{
    size_t row = 0;
    while (row < j->count && cell_of(&j->rows[row], key)[0] != '\0') {
        row++;
    }
    return row == j->count;
}

/* It tries the label, what the first folder swept, the keys that all rows use, and then the rest:
 * such a key may differ only because another release did not have it. */
static bool write_swept(struct joiner *j, const struct pl_manifest *first, FILE *stream)
{
    uint64_t *hashes = pl_arena_allocate(&j->arena, 2 * j->count, sizeof *hashes, j->error);
    if (hashes == NULL) {
        return false;
    }
    size_t different = 1;
    fputs("swept", stream);
    try_swept(j, "label", hashes, &different, stream);
    for (size_t i = 0; i < first->overview.swept.count; i++) {
        try_swept(j, first->overview.swept.names[i], hashes, &different, stream);
    }
    for (size_t i = 0; i < j->key_count; i++) {
        if (all_rows_use(j, j->keys[i])) {
            try_swept(j, j->keys[i], hashes, &different, stream);
        }
    }
    for (size_t i = 0; i < j->key_count && different < j->count; i++) {
        try_swept(j, j->keys[i], hashes, &different, stream);
    }
    fputc('\n', stream);
    return true;
}

static bool write_manifest(struct joiner *j, const struct pl_manifest *first, FILE *stream)
{
    static const char *const own_tags[] = {"swept", "keys", "run", "headings", "joined", "end"};
    pl_lines_begin(stream);
    for (size_t i = 1; i < first->lines.count; i++) {
        const struct pl_line *line = &first->lines.lines[i];
        if (!pl_names_have((struct pl_names){PL_COUNT(own_tags), own_tags}, line->tag)) {
            pl_line_write_names(stream, line->tag, line->fields);
        }
    }
    pl_line_write(stream, "joined", "yes");
    const bool ok = write_swept(j, first, stream);
    pl_line_write_names(stream, "keys", (struct pl_names){j->key_count, j->keys});
    for (const struct row *row = j->rows; row < j->rows + j->count; row++) {
        fprintf(stream, "run\t%s", row->id);
        for (size_t key = 0; key < j->key_count; key++) {
            pl_field_write(stream, cell_of(row, j->keys[key]));
        }
        fputc('\n', stream);
        if (row->headings.count > 0) {
            pl_line_write_names(stream, "headings", row->headings);
        }
    }
    pl_lines_end(stream);
    return ok;
}

static bool join(struct joiner *j, struct pl_names folders, struct pl_manifest *sweeps, bool all,
                 struct pl_manifest *manifest)
{
    for (size_t i = 0; i < folders.count; i++) {
        if (!pl_manifest_read(folders.names[i], &sweeps[i], j->error) ||
            !add_sweep(j, &sweeps[i])) {
            return false;
        }
        PL_REQUIRE(strcmp(sweeps[i].overview.command, sweeps[0].overview.command) == 0, j->error,
                   "'%s' comes from 'pintlab %s' and '%s' from 'pintlab %s'; join folders of one "
                   "command",
                   folders.names[0], sweeps[0].overview.command, folders.names[i],
                   sweeps[i].overview.command);
    }
    const bool solved = strcmp(sweeps[0].overview.command, pl_task_command(PL_TASK_RUN)) == 0;
    for (size_t i = 0; all && i < folders.count; i++) {
        if (!add_stored_runs(j, folders.names[i], solved ? PL_TASK_RUN : PL_TASK_ANALYZE)) {
            return false;
        }
    }
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    const bool written = stream != NULL && write_manifest(j, &sweeps[0], stream);
    if (pl_stream_text(stream, &text, j->error) == NULL || !written) {
        free(text);
        return false;
    }
    return pl_manifest_parse(text, manifest, j->error);
}

static void keep_name(void *name)
{
    (void)name; /* the arena or a manifest holds it */
}

bool pl_manifest_join(struct pl_names folders, bool all, struct pl_manifest *manifest,
                      struct pl_error *error)
{
    struct joiner j = {.error = error};
    struct pl_manifest *sweeps = pl_arena_allocate(&j.arena, folders.count, sizeof *sweeps, error);
    *manifest = (struct pl_manifest){0};
    const bool ok = sweeps != NULL && join(&j, folders, sweeps, all, manifest);
    for (size_t i = 0; sweeps != NULL && i < folders.count; i++) {
        pl_manifest_free(&sweeps[i]);
    }
    tdestroy(j.seen, keep_name);
    pl_arena_destroy(j.arena);
    return ok;
}
