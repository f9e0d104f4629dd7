/* Writing a file as a draft, and renaming it. A draft's name tells its writer. */
#include "store/files/file.h"

#include "base/memory.h"
#include "store/files/owner.h"

#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define DRAFT_PREFIX ".pintlab-draft-"

/* After this long without a write, a draft of another node is taken to be abandoned. */
enum { ABANDONED_SECONDS = 24 * 60 * 60 };

static bool open_draft(struct pl_file *file, const char *folder, struct pl_error *error)
{
    struct timespec now; /* tells apart the drafts of one process */
    do {
        free(file->draft);
        clock_gettime(CLOCK_REALTIME, &now);
        file->draft = pl_format(error, "%s/" DRAFT_PREFIX "%s-%ld", folder, pl_owner_self().text,
                                now.tv_nsec);
        if (file->draft == NULL) {
            return false;
        }
        file->stream = fopen(file->draft, "wxe");
    } while (file->stream == NULL && errno == EEXIST);
    return file->stream != NULL || pl_file_blame("write", file->path, error);
}

bool pl_file_begin(struct pl_file *file, const char *folder, const char *name,
                   struct pl_error *error)
{
    *file = (struct pl_file){.path = pl_format(error, "%s/%s", folder, name)};
    if (file->path == NULL || !open_draft(file, folder, error)) {
        pl_file_abandon(file);
        return false;
    }
    return true;
}

void pl_file_abandon(struct pl_file *file)
{
    if (file->draft != NULL) {
        (void)unlink(file->draft);
    }
    if (file->stream != NULL) {
        fclose(file->stream);
    }
    free(file->draft);
    free(file->path);
    *file = (struct pl_file){0};
}

static bool put_on_disk(struct pl_file *files, size_t count, struct pl_error *error)
{
    struct pl_sync syncs[PL_MAX_SYNCS] = {0};
    size_t used = 0;
    for (struct pl_file *file = files; file < files + count; file++) {
        if (file->stream == NULL) {
            continue;
        }
        if (fflush(file->stream) != 0 || ferror(file->stream)) {
            return pl_file_blame("write", file->path, error);
        }
        syncs[used++] = (struct pl_sync){fileno(file->stream), file->path};
    }
    return pl_sync_files(syncs, used, error);
}

static bool rename_draft(struct pl_file *file, struct pl_error *error)
{
    if (rename(file->draft, file->path) != 0) {
        return pl_file_blame("write", file->path, error);
    }
    free(file->draft);
    file->draft = NULL;
    return true;
}

bool pl_files_commit(struct pl_file *files, size_t count, struct pl_error *error)
{
    assert(count <= PL_MAX_SYNCS);
    bool ok = put_on_disk(files, count, error);
    for (size_t i = 0; i < count; i++) {
        ok = ok && (files[i].stream == NULL || rename_draft(&files[i], error));
        pl_file_abandon(&files[i]);
    }
    return ok;
}

bool pl_file_commit(struct pl_file *file, struct pl_error *error)
{
    return pl_files_commit(file, 1, error);
}

void pl_folder_remove_drafts(const char *folder)
{
    DIR *entries = opendir(folder);
    if (entries == NULL) {
        return;
    }
    for (const struct dirent *entry; (entry = readdir(entries)) != NULL;) {
        const char *name = entry->d_name;
        struct stat status;
        if (strncmp(name, DRAFT_PREFIX, strlen(DRAFT_PREFIX)) == 0 &&
            (pl_owner_has_ended(name + strlen(DRAFT_PREFIX)) ||
             (fstatat(dirfd(entries), name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
              status.st_mtime < time(NULL) - ABANDONED_SECONDS))) {
            (void)unlinkat(dirfd(entries), name, 0);
        }
    }
    closedir(entries);
}
