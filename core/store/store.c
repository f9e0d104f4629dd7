#include "store/store.h"

#include "base/memory.h"
#include "store/files/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

/* Locks the folder; false only if another process holds the lock. The lock works over NFS, and ends
 * with its process however that ends. On a file system without locks, a sweep goes on unlocked. */
static bool set_lock(int lock, short type, int command)
{
    struct flock range = {.l_type = type, .l_whence = SEEK_SET};
    return fcntl(lock, command, &range) == 0 || (errno != EACCES && errno != EAGAIN);
}

static bool check_format(const char *folder, struct pl_error *error)
{
    FILE *stream = pl_file_open(folder, PL_MANIFEST_FILE, error);
    if (stream == NULL) {
        return false;
    }
    char line[64];
    const bool ok = pl_lines_check_format(fgets(line, sizeof line, stream) ? line : "", error);
    fclose(stream);
    if (!ok) {
        pl_error_set(error, NULL,
                     "cannot use '%s/" PL_MANIFEST_FILE "': %s. Option -o names another folder",
                     folder, error->message);
    }
    return ok;
}

bool pl_store_check(const char *folder, struct pl_error *error)
{
    static const char *const replaced[] = {PL_EXPERIMENT_FILE, "results.csv", "table.tex",
                                           "report.html"};
    /* Look for the sweep's files before the manifest: another shard that starts meanwhile writes
     * the manifest before any of them. */
    const char *found = NULL;
    for (size_t i = 0; i < PL_COUNT(replaced); i++) {
        found = pl_file_exists(folder, replaced[i]) ? replaced[i] : found;
    }
    if (pl_file_exists(folder, PL_MANIFEST_FILE)) {
        return check_format(folder, error);
    }
    PL_REQUIRE(found == NULL, error,
               "'%s' is not a results folder, and a sweep would replace its %s; move that file, "
               "or name another folder with -o",
               folder, found);
    return true;
}

int pl_store_open(const char *folder, bool alone, struct pl_error *error)
{
    char *path = pl_format(error, "%s/" PL_LOCK_FILE, folder);
    const bool made =
        path != NULL && pl_store_check(folder, error) && pl_folder_make(folder, error);
    const int lock = made ? open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666) : -1;
    if (made && lock < 0) {
        pl_file_blame("write to", folder, error);
    }
    free(path);
    if (lock < 0) {
        return -1;
    }
    if (!set_lock(lock, alone ? F_WRLCK : F_RDLCK, alone ? F_SETLK : F_SETLKW)) {
        pl_error_set(error, NULL,
                     "another sweep is writing to '%s', and --fresh would remove its runs; "
                     "stop it first, or name another folder with -o",
                     folder);
        close(lock);
        return -1;
    }
    pl_folder_remove_drafts(folder);
    return lock;
}

bool pl_store_begin(const char *folder, int lock, const struct pl_manifest *manifest,
                    const char *experiment, struct pl_error *error)
{
    struct pl_file files[2] = {0};
    char *runs = pl_format(error, "%s/" PL_RUNS_FOLDER, folder);
    bool ok = runs != NULL && pl_folder_make(runs, error) &&
              (access(runs, W_OK | X_OK) == 0 || pl_file_blame("write to", runs, error)) &&
              pl_file_begin(&files[0], folder, PL_MANIFEST_FILE, error) &&
              pl_file_begin(&files[1], folder, PL_EXPERIMENT_FILE, error);
    if (ok) {
        pl_manifest_write(files[0].stream, manifest);
        fputs(experiment, files[1].stream);
        ok = pl_files_commit(files, PL_COUNT(files), error) && pl_sync_folder(folder, error);
    }
    pl_file_abandon(&files[0]);
    free(runs);
    (void)set_lock(lock, F_RDLCK, F_SETLK);
    return ok;
}
