/* Waiting for the disk is most of what a tiny run costs. Each file waits on a thread of its own, so
 * that all share the disk's flushes and the commits of the file system's journal. The threads end
 * here, and leave the process fit to fork. */

#include "store/files/file.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

struct waiter {
    int descriptor;
    int cause; /* errno, or 0 */
    bool threaded;
    pthread_t thread;
};

static void *wait_for_disk(void *argument)
{
    struct waiter *waiter = argument;
    if (fsync(waiter->descriptor) != 0 && errno != EINVAL) { /* some file systems have no fsync */
        waiter->cause = errno;
    }
    return NULL;
}

bool pl_sync_files(const struct pl_sync *files, size_t count, struct pl_error *error)
{
    assert(count <= PL_MAX_SYNCS);
    struct waiter waiters[PL_MAX_SYNCS] = {0};
    for (size_t i = 0; i < count; i++) {
        struct waiter *waiter = &waiters[i];
        waiter->descriptor = files[i].descriptor;
        waiter->threaded =
            i + 1 < count && pthread_create(&waiter->thread, NULL, wait_for_disk, waiter) == 0;
        if (!waiter->threaded) {
            (void)wait_for_disk(waiter);
        }
    }
    bool ok = true;
    for (size_t i = 0; i < count; i++) {
        if (waiters[i].threaded) {
            (void)pthread_join(waiters[i].thread, NULL);
        }
        if (ok && waiters[i].cause != 0) {
            errno = waiters[i].cause;
            ok = pl_file_blame("write", files[i].path, error);
        }
    }
    return ok;
}

bool pl_sync_folder(const char *path, struct pl_error *error)
{
    const int flags = O_RDONLY | O_DIRECTORY | O_CLOEXEC;
    const int folder = open(path, flags);
    if (folder < 0) {
        return pl_file_blame("open", path, error);
    }
    const int parent = openat(folder, "..", flags); /* which its owner may have closed to us */
    const struct pl_sync both[] = {{folder, path}, {parent, path}};
    const bool ok = pl_sync_files(both, parent >= 0 ? 2 : 1, error);
    close(folder);
    if (parent >= 0) {
        close(parent);
    }
    return ok;
}
