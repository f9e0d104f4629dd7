/* Removing stored runs. It goes by the names that pintlab writes, and follows no link. */
#include "store/store.h"

#include "base/memory.h"
#include "store/files/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool remove_file(int run, const char *name)
{
    return unlinkat(run, name, 0) == 0 || errno == ENOENT;
}

/* The records go first, so that none is ever left without its files. */
static bool empty_run(int run, enum pl_task task)
{
    static const char *const files[] = {PL_RUN_FILES};
    const char *record = pl_task_record_file(PL_TASK_RUN);
    bool ok = remove_file(run, pl_task_record_file(PL_TASK_ANALYZE));
    if (!ok || (task == PL_TASK_ANALYZE && faccessat(run, record, F_OK, 0) == 0)) {
        return ok;
    }
    ok = remove_file(run, record);
    for (size_t i = 0; ok && i < PL_COUNT(files); i++) {
        ok = remove_file(run, files[i]);
    }
    return ok;
}

bool pl_store_remove_run(const char *folder, const struct pl_id *id, enum pl_task task,
                         struct pl_error *error)
{
    char *path = pl_run_folder(folder, id, error);
    if (path == NULL) {
        return false;
    }
    const int run = open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    const bool ok =
        (run >= 0 ? empty_run(run, task) : errno == ENOENT || errno == ENOTDIR || errno == ELOOP) ||
        pl_file_blame("remove the run", path, error);
    if (run >= 0) {
        close(run);
        pl_folder_remove_drafts(path);
        (void)rmdir(path); /* stays if the user keeps something there */
    }
    free(path);
    return ok;
}

bool pl_store_remove_runs(const char *folder, enum pl_task task, struct pl_error *error)
{
    size_t count;
    struct pl_id *names = pl_run_names(folder, &count, error);
    bool ok = names != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        ok = pl_store_remove_run(folder, &names[i], task, error);
    }
    free(names);
    return ok;
}

bool pl_store_holds(const char *folder, const char *path)
{
    struct pl_error ignored;
    char *named = pl_format(&ignored, "%s/" PL_RUNS_FOLDER, folder);
    char *runs = named != NULL ? realpath(named, NULL) : NULL;
    char *file = realpath(path, NULL);
    const bool inside = runs != NULL && file != NULL && strncmp(file, runs, strlen(runs)) == 0 &&
                        file[strlen(runs)] == '/';
    free(named);
    free(runs);
    free(file);
    return inside;
}
