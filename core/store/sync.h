/* Waiting for the disk, which is most of what a tiny run costs. */
#ifndef PINTLAB_STORE_SYNC_H
#define PINTLAB_STORE_SYNC_H

#include "base/error.h"

#include <stddef.h>

enum { PL_MAX_SYNCS = 8 };

struct pl_sync {
    int descriptor;
    const char *path; /* for the message */
};

/* Puts up to PL_MAX_SYNCS open files on the disk, at little more than the cost of one. */
bool pl_sync_files(const struct pl_sync *files, size_t count, struct pl_error *error);

/* The same for the names in a folder, and its own name in its parent, so that the files committed
 * there outlast a power cut. */
bool pl_sync_folder(const char *path, struct pl_error *error);

#endif
