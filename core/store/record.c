#include "store/record.h"

#include "base/memory.h"
#include "scheme/scheme.h"
#include "store/files/file.h"
#include "store/outputs.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static const char cause_tag[] = "cause";

enum pl_run_state pl_record_read(const char *folder, const struct pl_id *id, enum pl_task task,
                                 struct pl_lines *record)
{
    struct pl_error ignored;
    *record = (struct pl_lines){0};
    char *run = pl_run_folder(folder, id, &ignored);
    const bool found =
        run != NULL && pl_lines_read(run, pl_task_record_file(task), record, &ignored);
    free(run);
    const char *status = pl_lines_text(record, pl_columns[PL_COLUMN_STATUS].name);
    if (!found || *status == '\0') {
        pl_lines_free(record);
        return PL_RUN_MISSING;
    }
    return strcmp(status, pl_status_names[PL_STATUS_FAILED]) == 0 ? PL_RUN_FAILED : PL_RUN_FINISHED;
}

enum pl_run_state pl_record_state(const char *folder, const struct pl_id *id, enum pl_task task,
                                  struct pl_plugin_facts plugins)
{
    struct pl_lines record;
    const enum pl_run_state state = pl_record_read(folder, id, task, &record);
    const bool outdated = state == PL_RUN_FINISHED && pl_record_is_outdated(&record, plugins);
    pl_lines_free(&record);
    return outdated ? PL_RUN_OUTDATED : state;
}

struct pl_messages pl_record_messages(const struct pl_lines *record)
{
    struct pl_messages list = {0};
    for (const struct pl_line *line = record->lines; line < record->lines + record->count; line++) {
        if (strcmp(line->tag, cause_tag) == 0) {
            pl_messages_put(&list, (struct pl_message){.code = pl_names_at(line->fields, 0),
                                                       .text = pl_names_at(line->fields, 1),
                                                       .cure = pl_names_at(line->fields, 2)});
        }
    }
    const char *whole = pl_lines_text(record, pl_columns[PL_COLUMN_MESSAGE].name);
    if (list.count == 0 && *whole != '\0') {
        pl_messages_add(&list, (struct pl_message){.code = "message"}, "%s", whole);
    }
    return list;
}

static char *run_folder(const struct pl_record_location *location, struct pl_error *error)
{
    const struct pl_id id = pl_manifest_id(location->manifest, location->row);
    return pl_run_folder(location->folder, &id, error);
}

void pl_record_tidy(const struct pl_record_location *location)
{
    struct pl_error ignored;
    char *folder = run_folder(location, &ignored);
    if (folder != NULL) {
        pl_folder_remove_drafts(folder);
        (void)rmdir(folder); /* only if it is empty */
    }
    free(folder);
}

static char *prepare_folder(const struct pl_record_location *location, struct pl_error *error)
{
    char *folder = run_folder(location, error);
    if (folder == NULL || !pl_folder_make(folder, error)) {
        free(folder);
        return NULL;
    }
    pl_folder_remove_drafts(folder);
    return folder;
}

/* What a record holds beside the run's keys and provenance. */
struct outcome {
    const char *cells[PL_COLUMN_COUNT];
    const struct pl_messages *messages;
    size_t components;
};

static void write_record(FILE *stream, const struct pl_record_location *location,
                         const struct outcome *outcome)
{
    const struct pl_manifest *manifest = location->manifest;
    pl_lines_begin(stream);
    for (size_t i = 0; i < PL_COLUMN_COUNT; i++) {
        const char *text = outcome->cells[i] != NULL ? outcome->cells[i] : "";
        if (*text != '\0' || i == PL_COLUMN_CAVEAT) { /* see old_caveats.h */
            pl_line_write(stream, pl_columns[i].name, text);
        }
    }
    if (outcome->components > 1) {
        fprintf(stream, PL_COMPONENTS_LINE "\t%zu\n", outcome->components);
    }
    for (size_t i = 0; i < outcome->messages->count; i++) {
        const struct pl_message message = pl_messages_at(outcome->messages, i);
        const char *const fields[] = {message.code, message.text, message.cure};
        pl_line_write_names(stream, cause_tag, (struct pl_names){PL_COUNT(fields), fields});
    }
    const char *threads =
        pl_manifest_cell(manifest, location->row, pl_names_index(manifest->keys, "threads"));
    pl_provenance_write(stream, strtoul(threads, NULL, 10));

    pl_line_write(stream, PL_ID_LINE, location->id.text);

    char date[32];
    struct tm parts;
    const time_t now = time(NULL);
    if (gmtime_r(&now, &parts) != NULL && strftime(date, sizeof date, "%FT%TZ", &parts) > 0) {
        pl_line_write(stream, "date", date);
    }
    for (size_t key = 0; key < manifest->keys.count; key++) {
        const char *const pair[] = {manifest->keys.names[key],
                                    pl_manifest_cell(manifest, location->row, key)};
        if (*pair[1] != '\0') {
            pl_line_write_names(stream, "key", (struct pl_names){2, pair});
        }
    }
    pl_lines_end(stream);
}

/* Adds the record, as the last of `files`, and puts them all on the disk. */
static bool commit(const struct pl_record_location *location, const char *folder,
                   const struct outcome *outcome, struct pl_file *files, size_t count,
                   struct pl_error *error)
{
    if (!pl_file_begin(&files[count - 1], folder, pl_task_record_file(location->task), error)) {
        return false;
    }
    write_record(files[count - 1].stream, location, outcome);
    return pl_files_commit(files, count, error) && pl_sync_folder(folder, error);
}

bool pl_record_store(const struct pl_record_location *location, const struct pl_settings *settings,
                     struct pintlab_solver *solver, struct pl_ranks *ranks, bool *step_failed,
                     struct pl_error *error)
{
    *step_failed = false;
    enum { SOLUTION, HISTORY, OPERATOR, ROWS, MODES, RECORD, FILES };
    struct pl_file files[FILES] = {0};
    const bool writer = pl_ranks_rank(ranks) == 0;
    const enum pl_save save = location->task == PL_TASK_RUN ? settings->save : PL_SAVE_NONE;

    char *folder = writer ? prepare_folder(location, error) : NULL;
    bool ok = !writer ||
              (folder != NULL && (save == PL_SAVE_NONE || pl_file_begin(&files[SOLUTION], folder,
                                                                        PL_SOLUTION_FILE, error)));
    ok = pl_ranks_agree(ranks, ok, error) &&
         (save == PL_SAVE_NONE ||
          pl_solution_write(&files[SOLUTION], solver, save, step_failed, error));
    if (ok && writer) {
        struct outcome outcome = {.messages = pl_solver_messages(solver),
                                  .components = pl_scheme_descriptor(settings->scheme)->components};
        for (size_t i = 0; i < PL_COLUMN_COUNT; i++) {
            outcome.cells[i] = pintlab_result(solver, pl_columns[i].name);
        }
        ok = pl_history_write(&files[HISTORY], folder, solver, error) &&
             pl_operators_write(&files[OPERATOR], folder, solver, error) &&
             pl_rows_write(&files[ROWS], folder, solver, error) &&
             pl_modes_write(&files[MODES], folder, solver, error) &&
             commit(location, folder, &outcome, files, FILES, error);
    }
    for (size_t i = 0; i < FILES; i++) {
        pl_file_abandon(&files[i]);
    }
    free(folder);
    return pl_ranks_agree(ranks, ok, error);
}

bool pl_record_store_failure(const struct pl_record_location *location, const char *message,
                             struct pl_error *error)
{
    const struct pl_id name = pl_manifest_id(location->manifest, location->row);
    if (pl_record_state(location->folder, &name, location->task, location->plugins) ==
        PL_RUN_FINISHED) {
        return true;
    }
    struct pl_messages messages = {0};
    const struct outcome outcome = {
        .cells =
            {[PL_COLUMN_STATUS] = pl_status_names[PL_STATUS_FAILED], [PL_COLUMN_MESSAGE] = message},
        .messages = &messages};
    pl_messages_add(&messages, (struct pl_message){.code = "failed"}, "%s", message);
    struct pl_file file = {0};
    char *folder = prepare_folder(location, error);
    const bool ok = folder != NULL && commit(location, folder, &outcome, &file, 1, error);
    pl_file_abandon(&file);
    free(folder);
    return ok;
}
