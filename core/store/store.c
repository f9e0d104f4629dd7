#include "store/store.h"

#include "base/memory.h"
#include "store/file.h"
#include "store/sync.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

struct pl_store {
    const char *folder;
    int locks;
};

/* False only if another process is in the way. Such a lock works over NFS, and ends with its
 * process however that ends. Where the file system has none, a sweep goes on without. */
static bool lock(const struct pl_store *store, short type, int command)
{
    struct flock range = {.l_type = type, .l_whence = SEEK_SET};
    return fcntl(store->locks, command, &range) == 0 || (errno != EACCES && errno != EAGAIN);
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
    /* These first: another shard writes the manifest before any of them. */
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

static bool take(struct pl_store *store, bool alone, struct pl_error *error)
{
    char *path = pl_format(error, "%s/" PL_LOCK_FILE, store->folder);
    if (path == NULL || !pl_folder_make(store->folder, error)) {
        free(path);
        return false;
    }
    store->locks = open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666);
    const bool ok = store->locks >= 0 || pl_file_blame("write to", store->folder, error);
    free(path);
    return ok && (lock(store, alone ? F_WRLCK : F_RDLCK, alone ? F_SETLK : F_SETLKW) ||
                  PL_FAIL(error,
                          "another sweep is writing to '%s', and --fresh would remove its runs; "
                          "stop it first, or name another folder with -o",
                          store->folder));
}

struct pl_store *pl_store_open(const char *folder, bool alone, struct pl_error *error)
{
    struct pl_store *store = pl_allocate(1, sizeof *store, error);
    if (store == NULL) {
        return NULL;
    }
    *store = (struct pl_store){.folder = folder, .locks = -1};
    if (!pl_store_check(folder, error) || !take(store, alone, error)) {
        pl_store_close(store);
        return NULL;
    }
    pl_folder_remove_drafts(folder);
    return store;
}

void pl_store_close(struct pl_store *store)
{
    if (store != NULL && store->locks >= 0) {
        close(store->locks);
    }
    free(store);
}

bool pl_store_begin(struct pl_store *store, const struct pl_manifest *manifest,
                    const char *experiment, struct pl_error *error)
{
    struct pl_file files[2] = {0};
    char *runs = pl_format(error, "%s/" PL_RUNS_FOLDER, store->folder);
    bool ok = runs != NULL && pl_folder_make(runs, error) &&
              (access(runs, W_OK | X_OK) == 0 || pl_file_blame("write to", runs, error)) &&
              pl_file_begin(&files[0], store->folder, PL_MANIFEST_FILE, error) &&
              pl_file_begin(&files[1], store->folder, PL_EXPERIMENT_FILE, error);
    if (ok) {
        pl_manifest_write(files[0].stream, manifest);
        fputs(experiment, files[1].stream);
        ok = pl_files_commit(files, PL_COUNT(files), error) && pl_sync_folder(store->folder, error);
    }
    pl_file_abandon(&files[0]);
    free(runs);
    (void)lock(store, F_RDLCK, F_SETLK);
    return ok;
}
