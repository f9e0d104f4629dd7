/* Files that appear whole or not at all. */
#ifndef PINTLAB_STORE_FILE_H
#define PINTLAB_STORE_FILE_H

#include "base/error.h"

#include <stdio.h>

/* A file on its way: a hidden draft beside `path`, until it is committed. */
struct pl_file {
    FILE *stream; /* write here; errors are found when it is committed */
    char *path, *draft;
};

/* The folder must exist. */
bool pl_file_begin(struct pl_file *file, const char *folder, const char *name,
                   struct pl_error *error);

/* Puts the draft on the disk and in the file's place. Releases `file`, even where it fails. */
bool pl_file_commit(struct pl_file *file, struct pl_error *error);

/* Releases `file` and removes the draft. Takes a zeroed or released one too. */
void pl_file_abandon(struct pl_file *file);

/* Makes a folder, with its missing parents. */
bool pl_folder_make(const char *path, struct pl_error *error);

/* Removes the drafts that a killed process left in a folder. Nobody else may be writing there. */
void pl_folder_remove_drafts(const char *folder);

/* A regular file's bytes and a NUL after them, released with free(). `size` may be NULL. */
char *pl_file_read(const char *folder, const char *name, size_t *size, struct pl_error *error);

#endif
