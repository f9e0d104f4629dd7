/* Files that appear whole or not at all. */
#ifndef PINTLAB_STORE_FILES_FILE_H
#define PINTLAB_STORE_FILES_FILE_H

#include "base/error.h"

#include <stdio.h>

/* A file that is being written: a hidden draft beside `path`, until it is committed. */
struct pl_file {
    FILE *stream; /* write here; errors are found when it is committed */
    char *path, *draft;
};

/* The folder must exist. */
bool pl_file_begin(struct pl_file *file, const char *folder, const char *name,
                   struct pl_error *error);

/* Puts the draft on the disk and in the file's place. Releases `file`, even where it fails. */
bool pl_file_commit(struct pl_file *file, struct pl_error *error);

/* Commits up to PL_MAX_SYNCS files, at little more than the cost of one. All drafts reach the disk
 * first, and are then renamed from first to last. Zeroed entries are skipped. */
bool pl_files_commit(struct pl_file *files, size_t count, struct pl_error *error);

/* Releases `file` and removes the draft. Takes a zeroed or released one too. */
void pl_file_abandon(struct pl_file *file);

/* Makes a folder, with its missing parents. */
bool pl_folder_make(const char *path, struct pl_error *error);

/* Removes the drafts that killed processes left in a folder, and none that is being written. */
void pl_folder_remove_drafts(const char *folder);

bool pl_file_exists(const char *folder, const char *name);

/* Opens a regular file for reading. */
FILE *pl_file_open(const char *folder, const char *name, struct pl_error *error);

/* A regular file's bytes and a NUL after them, released with free(). `size` may be NULL. */
char *pl_file_read(const char *folder, const char *name, size_t *size, struct pl_error *error);

/* Says from errno why `action`, such as "write", failed on a path, and the cure. Returns false. */
bool pl_file_blame(const char *action, const char *path, struct pl_error *error);

enum { PL_MAX_SYNCS = 8 };

struct pl_sync {
    int descriptor;
    const char *path; /* for the message */
};

/* Puts up to PL_MAX_SYNCS open files on the disk, at little more than the cost of one. */
bool pl_sync_files(const struct pl_sync *files, size_t count, struct pl_error *error);

/* Puts a folder's entries on the disk, and its own entry in its parent, so that the files committed
 * there outlast a power cut. */
bool pl_sync_folder(const char *path, struct pl_error *error);

#endif
