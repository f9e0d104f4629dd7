#include "report/paths.h"

#include "base/memory.h"
#include "store/files/file.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

bool pl_report_unlink(const char *folder, const char *name, struct pl_error *error)
{
    char *path = pl_format(error, "%s/%s", folder, name);
    const bool ok = path != NULL &&
                    (unlink(path) == 0 || errno == ENOENT || pl_file_blame("remove", path, error));
    free(path);
    return ok;
}

bool pl_report_move(const char *folder, const char *name, const char *new_folder,
                    const char *new_name, struct pl_error *error)
{
    char *from = pl_format(error, "%s/%s", folder, name);
    char *to = pl_format(error, "%s/%s", new_folder, new_name);
    const bool ok =
        from != NULL && to != NULL &&
        (rename(from, to) == 0 || errno == ENOENT || pl_file_blame("move", from, error));
    free(from);
    free(to);
    return ok;
}
