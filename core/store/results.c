/* Joins the manifest's rows with the records that are stored for them. */
#include "store/results.h"

#include "base/memory.h"
#include "base/number.h"
#include "input/arena.h"
#include "store/legacy/old_caveats.h"
#include "store/record.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SOURCES_SHOWN = 8 };

/* The values that the records have for one name of the provenance. */
struct sources {
    size_t count;
    char *values[SOURCES_SHOWN];
    char joined[PL_MESSAGE_SIZE];
};

struct pl_results {
    struct pl_arena *arena; /* holds all but the manifest */
    char *folder;
    const struct pl_manifest *manifest;
    struct pl_manifest own_manifest; /* where it borrows none */
    struct pl_overview overview;
    struct pl_number_text **added; /* the cells of each added column */
    struct pl_names columns;
    /* For each row, strings one after another: its cells, the code, text and cure of each cause,
     * and "". NULL while it is pending. */
    char **outcomes;
    struct sources sources[PL_PROVENANCE_COUNT];
    const char *provenance[PL_PROVENANCE_COUNT];
};

static bool note_source(struct pl_arena **arena, struct sources *sources, const char *value,
                        struct pl_error *error)
{
    for (size_t i = 0; i < sources->count; i++) {
        if (strcmp(sources->values[i], value) == 0) {
            return true;
        }
    }
    if (*value == '\0' || sources->count == SOURCES_SHOWN) {
        return true;
    }
    const size_t used = strlen(sources->joined);
    snprintf(sources->joined + used, sizeof sources->joined - used, "%s%s", used > 0 ? "; " : "",
             sources->count + 1 < SOURCES_SHOWN ? value : "and others");
    sources->values[sources->count] = pl_arena_format(arena, error, "%s", value);
    return sources->values[sources->count++] != NULL;
}

/* Keeps a record's outcome, with the prediction from the analysis of the same run. */
static bool keep(struct pl_results *results, size_t row, const struct pl_lines *record,
                 const struct pl_lines *analysis, struct pl_error *error)
{
    const char *cells[PL_COLUMN_COUNT];
    for (size_t i = 0; i < PL_COLUMN_COUNT; i++) {
        cells[i] = pl_lines_text(i == PL_COLUMN_PREDICTED_ITERATIONS ? analysis : record,
                                 pl_columns[i].name);
    }
    struct pl_old_caveats old;
    if (pl_record_lacks_caveats(record)) {
        char *folder = pl_results_run_folder(results, row, error);
        if (folder == NULL) {
            return false;
        }
        old = pl_old_caveats(folder, record);
        free(folder);
        cells[PL_COLUMN_CAVEAT] = old.caveats.text;
        cells[PL_COLUMN_CONVERGENCE_FACTOR] =
            old.has_rate ? cells[PL_COLUMN_CONVERGENCE_FACTOR] : "";
    }
    const struct pl_messages messages = pl_record_messages(record);
    size_t size = messages.used + 1;
    for (size_t i = 0; i < PL_COLUMN_COUNT; i++) {
        size += strlen(cells[i]) + 1;
    }
    char *end = results->outcomes[row] = pl_arena_allocate(&results->arena, size, 1, error);
    bool ok = end != NULL;
    for (size_t i = 0; ok && i < PL_COLUMN_COUNT; i++) {
        end = stpcpy(end, cells[i]) + 1;
    }
    for (size_t i = 0; ok && i < messages.count; i++) {
        const struct pl_message message = pl_messages_at(&messages, i);
        end = stpcpy(end, message.code) + 1;
        end = stpcpy(end, message.text) + 1;
        end = stpcpy(end, message.cure) + 1;
    }
    for (size_t i = 0; ok && i < PL_PROVENANCE_COUNT; i++) {
        ok = note_source(&results->arena, &results->sources[i],
                         pl_lines_text(record, pl_provenance_names[i]), error);
    }
    return ok;
}

/* Reads a row's records. If the run is both finished and analyzed, the row has the run's results
 * and the analysis's prediction. */
static bool read_row(struct pl_results *results, size_t row, struct pl_error *error)
{
    const struct pl_id id = pl_manifest_id(results->manifest, row);
    struct pl_lines run, analysis;
    const enum pl_run_state state = pl_record_read(results->folder, &id, PL_TASK_RUN, &run);
    (void)pl_record_read(results->folder, &id, PL_TASK_ANALYZE, &analysis);
    const bool analyzing =
        strcmp(results->manifest->overview.command, pl_task_command(PL_TASK_ANALYZE)) == 0;
    const struct pl_lines *record = analyzing && state != PL_RUN_FINISHED ? &analysis : &run;
    const bool ok = record->count == 0 || keep(results, row, record, &analysis, error);
    pl_lines_free(&run);
    pl_lines_free(&analysis);
    return ok;
}

static bool name_columns(struct pl_results *results, struct pl_error *error)
{
    const struct pl_names keys = results->manifest->keys;
    const size_t count = 1 + keys.count + PL_COLUMN_COUNT;
    const char **name = pl_arena_allocate(&results->arena, count, sizeof *name, error);
    if (name == NULL) {
        return false;
    }
    results->columns = (struct pl_names){count, name};
    *name++ = "run";
    for (size_t i = 0; i < keys.count; i++) {
        *name++ = keys.names[i];
    }
    for (size_t i = 0; i < PL_COLUMN_COUNT; i++) {
        *name++ = pl_columns[i].name;
    }
    return true;
}

static bool load(struct pl_results *results, const char *folder, struct pl_error *error)
{
    const struct pl_manifest *manifest = results->manifest;
    results->overview = manifest->overview;
    bool ok = (results->folder = pl_arena_format(&results->arena, error, "%s", folder)) != NULL &&
              name_columns(results, error) &&
              (results->outcomes = pl_arena_allocate(&results->arena, manifest->count,
                                                     sizeof(char *), error)) != NULL;
    for (size_t row = 0; ok && row < manifest->count; row++) {
        ok = read_row(results, row, error);
    }
    for (size_t i = 0; i < PL_PROVENANCE_COUNT; i++) {
        results->provenance[i] = results->sources[i].count > 0
                                     ? results->sources[i].joined
                                     : pl_lines_text(&manifest->lines, pl_provenance_names[i]);
    }
    results->overview.provenance_names =
        (struct pl_names){PL_PROVENANCE_COUNT, pl_provenance_names};
    results->overview.provenance_values =
        (struct pl_names){PL_PROVENANCE_COUNT, results->provenance};
    return ok;
}

struct pl_results *pl_results_open(const char *folder, const struct pl_manifest *manifest,
                                   struct pl_error *error)
{
    struct pl_results *results = pl_allocate(1, sizeof *results, error);
    if (results == NULL) {
        return NULL;
    }
    results->manifest = manifest != NULL ? manifest : &results->own_manifest;
    if ((manifest == NULL && !pl_manifest_read(folder, &results->own_manifest, error)) ||
        !load(results, folder, error)) {
        pl_results_close(results);
        return NULL;
    }
    return results;
}

void pl_results_close(struct pl_results *results)
{
    if (results != NULL) {
        pl_manifest_free(&results->own_manifest);
        pl_arena_destroy(results->arena);
        free(results);
    }
}

const char *pl_results_folder(const struct pl_results *results)
{
    return results->folder;
}

const struct pl_overview *pl_results_overview(const struct pl_results *results)
{
    return &results->overview;
}

struct pl_names pl_results_columns(const struct pl_results *results)
{
    return results->columns;
}

struct pl_names pl_results_keys(const struct pl_results *results)
{
    return results->manifest->keys;
}

bool pl_results_add_column(struct pl_results *results, const char *name, const double *values,
                           struct pl_error *error)
{
    struct pl_arena **arena = &results->arena;
    const size_t count = results->columns.count, rows = results->manifest->count;
    const size_t added = count - 1 - results->manifest->keys.count - PL_COLUMN_COUNT;
    const char **names = pl_arena_allocate(arena, count + 1, sizeof *names, error);
    struct pl_number_text *cells = pl_arena_allocate(arena, rows, sizeof *cells, error);
    results->added =
        pl_arena_extend(arena, results->added, added, sizeof(struct pl_number_text *), error);
    if (names == NULL || cells == NULL || results->added == NULL) {
        return false;
    }
    for (size_t row = 0; row < rows; row++) {
        cells[row] = isnan(values[row]) ? cells[row] : pl_number_format(values[row]);
    }
    memcpy(names, results->columns.names, count * sizeof *names);
    names[count] = name;
    results->columns = (struct pl_names){count + 1, names};
    results->added[added] = cells;
    return true;
}

size_t pl_results_count(const struct pl_results *results)
{
    return results->manifest->count;
}

bool pl_results_done(const struct pl_results *results, size_t row)
{
    return results->outcomes[row] != NULL;
}

static const char *skip_strings(const char *strings, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        strings += strlen(strings) + 1;
    }
    return strings;
}

struct pl_messages pl_results_messages(const struct pl_results *results, size_t row)
{
    struct pl_messages list = {0};
    if (results->outcomes[row] == NULL) {
        return list;
    }
    for (const char *code = skip_strings(results->outcomes[row], PL_COLUMN_COUNT); *code != '\0';
         code = skip_strings(code, 3)) {
        pl_messages_put(&list, (struct pl_message){.code = code,
                                                   .text = skip_strings(code, 1),
                                                   .cure = skip_strings(code, 2)});
    }
    return list;
}

const char *pl_results_cell(const struct pl_results *results, size_t row, const char *column)
{
    const struct pl_manifest *manifest = results->manifest;
    const size_t index = pl_names_index(results->columns, column);
    if (index <= manifest->keys.count) {
        return pl_names_at(manifest->rows[row].fields, index);
    }
    const size_t outcome = index - 1 - manifest->keys.count;
    const char *cell = results->outcomes[row];
    if (outcome >= PL_COLUMN_COUNT) {
        return index < results->columns.count ? results->added[outcome - PL_COLUMN_COUNT][row].text
                                              : "";
    }
    if (cell == NULL) {
        return outcome == PL_COLUMN_STATUS ? "pending" : "";
    }
    return skip_strings(cell, outcome);
}

const char *pl_results_heading(const struct pl_results *results, size_t row, const char *column)
{
    const char *heading = pl_manifest_heading(results->manifest, row, column);
    return heading != NULL ? heading : pl_results_cell(results, row, column);
}

char *pl_results_run_folder(const struct pl_results *results, size_t row, struct pl_error *error)
{
    const struct pl_id id = pl_manifest_id(results->manifest, row);
    return pl_run_folder(results->folder, &id, error);
}
