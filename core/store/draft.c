/* Writing a file as a draft, and renaming it. A draft is locked for as long as its writer lives. */
#include "store/file.h"

#include "base/memory.h"

#include <assert.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

#define DRAFT_PREFIX ".pintlab-draft-"

static bool open_draft(struct pl_file *file, const char *folder, struct pl_error *error)
{
    while (file->stream == NULL) {
        struct timespec now; /* tells apart equal process numbers on different nodes */
        clock_gettime(CLOCK_REALTIME, &now);
        char *draft =
            pl_format(error, "%s/" DRAFT_PREFIX "%ld-%ld", folder, (long)getpid(), now.tv_nsec);
        if (draft == NULL) {
            return false;
        }
        file->stream = fopen(draft, "wxe");
        if (file->stream == NULL && errno != EEXIST) {
            pl_file_blame("write", file->path, error);
            free(draft);
            return false;
        }
        /* A process that tidies up may have come between making the draft and locking it. */
        if (file->stream != NULL && flock(fileno(file->stream), LOCK_EX) == 0 &&
            access(draft, F_OK) != 0) {
            fclose(file->stream);
            file->stream = NULL;
        }
        if (file->stream == NULL) {
            free(draft);
        } else {
            file->draft = draft;
        }
    }
    return true;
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
        if (strncmp(entry->d_name, DRAFT_PREFIX, strlen(DRAFT_PREFIX)) != 0) {
            continue;
        }
        const int draft =
            openat(dirfd(entries), entry->d_name, O_WRONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
        if (draft >= 0) {
            if (flock(draft, LOCK_EX | LOCK_NB) == 0) {
                (void)unlinkat(dirfd(entries), entry->d_name, 0);
            }
            close(draft);
        }
    }
    closedir(entries);
}
