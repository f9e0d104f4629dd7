/* A run's id: a hash of all that can change what it stores. That is the keys that count (see
 * base/key.h), the options, and the contents of the files that it reads. A shipped plugin counts by
 * its name. */
#ifndef PINTLAB_STORE_ID_H
#define PINTLAB_STORE_ID_H

#include "experiment/settings.h"
#include "store/lines.h"

enum { PL_ID_DIGITS = 16 };

struct pl_id {
    char text[PL_ID_DIGITS + 1];
};

struct pl_id pl_id_make(const struct pl_settings *settings);

/* The id of a run that reads no files but shipped plugins, from a record of the first release. */
struct pl_id pl_id_of_keys(const struct pl_lines *record);

/* The same from a row of its manifest. */
struct pl_id pl_id_of_cells(struct pl_names keys, struct pl_names values);

/* The name to try for a run's folder where this one is taken. */
struct pl_id pl_id_next(const struct pl_id *name);

/* Whether the text has the form of an id, and so is safe as a folder's name. */
bool pl_id_parse(const char *text, struct pl_id *id);

/* FOLDER/runs/ID, released with free(). */
char *pl_run_folder(const char *folder, const struct pl_id *id, struct pl_error *error);

/* The names in FOLDER/runs, sorted, and released with free(). A missing FOLDER/runs has none. */
struct pl_id *pl_run_names(const char *folder, size_t *count, struct pl_error *error);

#endif
