/* Folders, and reading files. */
#include "store/files/file.h"

#include "base/memory.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool pl_file_blame(const char *action, const char *path, struct pl_error *error)
{
    const int cause = errno;
    const char *cure = "";
    if (cause == ENOSPC || cause == EDQUOT || cause == EFBIG) {
        cure = "; make room on the disk, or raise the quota or the limit on file size";
    } else if (cause == EACCES || cause == EPERM || cause == EROFS) {
        cure = "; check its permissions, or use another folder";
    }
    char buffer[128];
    return PL_FAIL(error, "cannot %s '%s': %s%s", action, path,
                   strerror_r(cause, buffer, sizeof buffer), cure);
}

static bool make_one_folder(const char *path, struct pl_error *error)
{
    if (mkdir(path, 0777) == 0) {
        return true;
    }
    const int cause = errno;
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
        return true;
    }
    errno = cause == EEXIST ? ENOTDIR : cause;
    return pl_file_blame("make the folder", path, error);
}

bool pl_folder_make(const char *path, struct pl_error *error)
{
    if (mkdir(path, 0777) == 0) {
        return true;
    }
    char *part = pl_copy_text(path, error);
    bool ok = part != NULL;
    for (size_t i = 0; ok && path[i] != '\0'; i++) {
        if (i > 0 && path[i] == '/') {
            part[i] = '\0';
            ok = make_one_folder(part, error);
            part[i] = '/';
        }
    }
    free(part);
    return ok && make_one_folder(path, error);
}

static bool join(char path[PATH_MAX], const char *folder, const char *name)
{
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX;
}

bool pl_file_exists(const char *folder, const char *name)
{
    char path[PATH_MAX];
    return join(path, folder, name) && access(path, F_OK) == 0;
}

FILE *pl_file_open(const char *folder, const char *name, struct pl_error *error)
{
    char path[PATH_MAX];
    struct stat status;
    const bool found = join(path, folder, name) && stat(path, &status) == 0;
    if (found && !S_ISREG(status.st_mode)) { /* opening a pipe would wait for ever */
        pl_error_set(error, NULL, "cannot read '%s': it is not a regular file", path);
        return NULL;
    }
    FILE *stream = found ? fopen(path, "re") : NULL;
    if (stream == NULL) {
        pl_file_blame("read", path, error);
    }
    return stream;
}

char *pl_file_read(const char *folder, const char *name, size_t *size, struct pl_error *error)
{
    FILE *stream = pl_file_open(folder, name, error);
    if (stream == NULL) {
        return NULL;
    }
    struct stat status;
    const size_t room = fstat(fileno(stream), &status) == 0 ? (size_t)status.st_size : 0;
    char *bytes = pl_allocate(room + 1, 1, error);
    const size_t got = bytes == NULL ? 0 : fread(bytes, 1, room, stream);
    if (ferror(stream)) {
        pl_file_blame("read", name, error);
        free(bytes);
        bytes = NULL;
    }
    fclose(stream);
    if (size != NULL) {
        *size = got;
    }
    return bytes;
}
