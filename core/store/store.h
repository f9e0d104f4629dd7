/* A results folder that a sweep writes to. Several processes may have one open at once. */
#ifndef PINTLAB_STORE_STORE_H
#define PINTLAB_STORE_STORE_H

#include "store/manifest.h"

/* Changes nothing. Refuses a folder of a newer format, and one that is no results folder but holds
 * a file that a sweep would replace. */
bool pl_store_check(const char *folder, struct pl_error *error);

/* Makes the folder if need be, and returns the descriptor of its lock, to close at the end; or -1.
 * With `alone`, fails if another process has it open, and keeps others out until pl_store_begin. */
int pl_store_open(const char *folder, bool alone, struct pl_error *error);

/* Makes this the folder's sweep. Stored runs stay, whether it has them or not. `lock` may be -1. */
bool pl_store_begin(const char *folder, int lock, const struct pl_manifest *manifest,
                    const char *experiment, struct pl_error *error);

/* Removes what pintlab wrote for one run, or for all. PL_TASK_ANALYZE removes only analyses. */
bool pl_store_remove_run(const char *folder, const struct pl_id *id, enum pl_task task,
                         struct pl_error *error);
bool pl_store_remove_runs(const char *folder, enum pl_task task, struct pl_error *error);

/* Whether a file lies in the folder of one of the runs. */
bool pl_store_holds(const char *folder, const char *path);

#endif
