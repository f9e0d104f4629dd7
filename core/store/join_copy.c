/* Storing joined sweeps in a folder of their own. */
#include "store/join.h"

#include "base/memory.h"
#include "store/file.h"
#include "store/record.h"
#include "store/store.h"
#include "store/stored_spec.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* pintlab replaces files and never rewrites one, so two folders can share them by hard links. */
static bool copy_file(const char *from, const char *to, const char *name, struct pl_error *error)
{
    char *source = pl_format(error, "%s/%s", from, name),
         *target = pl_format(error, "%s/%s", to, name);
    const bool linked = source != NULL && target != NULL && link(source, target) == 0;
    free(source);
    free(target);
    if (linked || !pl_file_exists(from, name)) {
        return true;
    }
    FILE *in = pl_file_open(from, name, error);
    struct pl_file file = {0};
    bool ok = in != NULL && pl_file_begin(&file, to, name, error);
    char bytes[1 << 16];
    for (size_t size = 0; ok && (size = fread(bytes, 1, sizeof bytes, in)) > 0;) {
        fwrite(bytes, 1, size, file.stream);
    }
    ok = ok && (!ferror(in) || pl_file_blame("read", from, error)) && pl_file_commit(&file, error);
    pl_file_abandon(&file);
    if (in != NULL) {
        fclose(in);
    }
    return ok;
}

/* The records go last, so that none is ever without its files. */
static bool copy_run(const char *source, const char *folder, const struct pl_id *id,
                     struct pl_error *error)
{
    const char *const names[] = {PL_RUN_FILES, pl_task_record_file(PL_TASK_ANALYZE),
                                 pl_task_record_file(PL_TASK_RUN)};
    char *from = pl_run_folder(source, id, error), *to = pl_run_folder(folder, id, error);
    bool ok = from != NULL && to != NULL && pl_store_remove_run(folder, id, PL_TASK_RUN, error) &&
              pl_folder_make(to, error);
    for (size_t i = 0; ok && i < PL_COUNT(names); i++) {
        ok = copy_file(from, to, names[i], error);
    }
    free(from);
    free(to);
    return ok;
}

static bool same_folder(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* A finished solve counts for more than an outdated one, that for more than an analysis, and that
 * for more than a failure. */
static int worth_of(const char *folder, const struct pl_manifest *manifest, size_t row)
{
    const struct pl_id id = pl_manifest_id(manifest, row);
    const enum pl_run_state run = pl_record_state(folder, &id, PL_TASK_RUN);
    if (run == PL_RUN_FINISHED || run == PL_RUN_OUTDATED) {
        return run == PL_RUN_FINISHED ? 4 : 3;
    }
    const enum pl_run_state analysis = pl_record_state(folder, &id, PL_TASK_ANALYZE);
    const bool solving = strcmp(manifest->overview.command, pl_task_command(PL_TASK_RUN)) == 0;
    const enum pl_run_state own = solving ? run : analysis;
    return own == PL_RUN_FINISHED || own == PL_RUN_OUTDATED ? 2 : own == PL_RUN_FAILED;
}

static bool copy_runs(const char *folder, struct pl_names sources,
                      const struct pl_manifest *manifest, struct pl_error *error)
{
    bool is_source = false, ok = true;
    for (size_t i = 0; i < sources.count; i++) {
        is_source = is_source || same_folder(folder, sources.names[i]);
    }
    for (size_t row = 0; ok && row < manifest->count; row++) {
        const char *best = NULL;
        const int own = worth_of(folder, manifest, row);
        int most = is_source || own == 0 ? own : own - 1; /* else an equal one replaces it */
        for (size_t i = 0; i < sources.count; i++) {
            const int worth = worth_of(sources.names[i], manifest, row);
            best = worth > most ? sources.names[i] : best;
            most = worth > most ? worth : most;
        }
        const struct pl_id id = pl_manifest_id(manifest, row);
        ok = best == NULL || copy_run(best, folder, &id, error);
    }
    return ok;
}

/* The same manifest with another specification. */
static bool respecify(const struct pl_manifest *manifest, const struct pl_report_spec *spec,
                      const char *yaml, struct pl_manifest *result, struct pl_error *error)
{
    static const char *const spec_tags[] = {"title", "rows", "columns", "value", "report"};
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (size_t i = 0; stream != NULL && i < manifest->lines.count; i++) {
        const struct pl_line *line = &manifest->lines.lines[i];
        if (!pl_names_have((struct pl_names){PL_COUNT(spec_tags), spec_tags}, line->tag)) {
            pl_line_write_names(stream, line->tag, line->fields);
        }
        if (i == 0) {
            pl_stored_spec_write(stream, spec, yaml);
        }
    }
    return pl_stream_text(stream, &text, error) != NULL && pl_manifest_parse(text, result, error);
}

bool pl_store_join(const char *folder, struct pl_names sources, const struct pl_manifest *manifest,
                   const struct pl_report_spec *spec, struct pl_error *error)
{
    char *yaml = pl_stored_spec_yaml(spec, error);
    char *experiment =
        yaml != NULL
            ? pl_format(error,
                        "# Joined by 'pintlab report'. The runs' keys are in results.csv.\n%s",
                        yaml)
            : NULL;
    struct pl_manifest stored = {0};
    int lock = -1;
    const bool ok = experiment != NULL && respecify(manifest, spec, yaml, &stored, error) &&
                    (lock = pl_store_open(folder, false, error)) >= 0 &&
                    pl_store_begin(folder, lock, &stored, experiment, error) &&
                    copy_runs(folder, sources, manifest, error);
    if (lock >= 0) {
        close(lock);
    }
    pl_manifest_free(&stored);
    free(experiment);
    free(yaml);
    return ok;
}
