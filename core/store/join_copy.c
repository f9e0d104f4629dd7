/* Storing joined sweeps in a folder of their own. */
#include "store/join.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "store/files/file.h"
#include "store/store.h"
#include "store/stored_spec.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The two possible first lines of a joined folder's resolved.yaml. A later join may overwrite the
 * folder only if it holds nothing but copies. */
static const char of_copies[] =
    "# Joined by 'pintlab report'. The runs' keys are in results.csv.\n";
static const char with_own_runs[] =
    "# Joined by 'pintlab report' with runs of this folder. The runs' keys are in results.csv.\n";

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
static bool copy_run(const struct pl_origin *origin, const char *folder, struct pl_error *error)
{
    const struct pl_id *name = &origin->new_name;
    const char *const names[] = {PL_RUN_FILES, pl_task_record_file(PL_TASK_ANALYZE),
                                 pl_task_record_file(PL_TASK_RUN)};
    char *from = pl_run_folder(origin->folder, &origin->name, error);
    char *to = pl_run_folder(folder, name, error);
    bool ok = from != NULL && to != NULL && pl_store_remove_run(folder, name, PL_TASK_RUN, error) &&
              (!pl_file_exists(from, ".") || pl_folder_make(to, error));
    for (size_t i = 0; ok && i < PL_COUNT(names); i++) {
        ok = copy_file(from, to, names[i], error);
    }
    free(from);
    free(to);
    return ok;
}

static bool copy_runs(const struct pl_join *join, const char *folder, struct pl_error *error)
{
    bool ok = true;
    for (size_t row = 0; ok && row < join->manifest.count; row++) {
        const struct pl_origin *origin = &join->origins[row];
        ok = pl_same_folder(origin->folder, folder) || copy_run(origin, folder, error);
    }
    return ok;
}

/* False for a folder that is no results folder, and for one that a join filled from others. */
static bool has_own_runs(const char *folder)
{
    struct pl_error ignored;
    char *experiment = pl_file_read(folder, PL_EXPERIMENT_FILE, NULL, &ignored);
    const bool copies =
        experiment != NULL && strncmp(experiment, of_copies, strlen(of_copies)) == 0;
    free(experiment);
    return !copies && pl_file_exists(folder, PL_MANIFEST_FILE);
}

bool pl_join_check(const struct pl_join *join, const char *target, struct pl_error *error)
{
    if (!pl_store_check(target, error)) {
        return false;
    }
    PL_REQUIRE(join->target_is_source || !has_own_runs(target), error,
               "'%s' holds a sweep of its own, which joining would replace; name another folder "
               "with -o, or add '%s' to the folders to join",
               target, target);
    return true;
}

/* The same manifest with another specification. */
static bool respecify(const struct pl_manifest *manifest, const struct pl_report_spec *spec,
                      const char *yaml, struct pl_manifest *result, struct pl_error *error)
{
    static const char *const spec_tags[] = {"title", "rows", "columns", "value", "report"};
    struct pl_buffer buffer;
    FILE *stream = pl_buffer_open(&buffer, error) ? buffer.stream : NULL;
    for (size_t i = 0; stream != NULL && i < manifest->lines.count; i++) {
        const struct pl_line *line = &manifest->lines.lines[i];
        if (!pl_names_have((struct pl_names){PL_COUNT(spec_tags), spec_tags}, line->tag)) {
            pl_line_write_names(stream, line->tag, line->fields);
        }
        if (i == 0) {
            pl_stored_spec_write(stream, spec, yaml);
        }
    }
    return pl_buffer_close(&buffer, error) != NULL && pl_manifest_parse(buffer.text, result, error);
}

bool pl_join_store(const struct pl_join *join, const char *target,
                   const struct pl_report_spec *spec, struct pl_error *error)
{
    const char *heading = has_own_runs(target) ? with_own_runs : of_copies;
    char *yaml = pl_stored_spec_yaml(spec, error);
    char *experiment = yaml != NULL ? pl_format(error, "%s%s", heading, yaml) : NULL;
    struct pl_manifest stored = {0};
    int lock = -1;
    const bool ok = experiment != NULL && respecify(&join->manifest, spec, yaml, &stored, error) &&
                    (lock = pl_store_open(target, false, error)) >= 0 &&
                    pl_store_begin(target, lock, &stored, experiment, error) &&
                    copy_runs(join, target, error);
    if (lock >= 0) {
        close(lock);
    }
    pl_manifest_free(&stored);
    free(experiment);
    free(yaml);
    return ok;
}
