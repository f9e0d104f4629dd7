/* The runs of several sweeps as one. */
#ifndef PINTLAB_STORE_JOIN_H
#define PINTLAB_STORE_JOIN_H

#include "store/origin.h"

struct pl_join {
    struct pl_manifest manifest;
    struct pl_origin *origins; /* one for each row */
    bool target_is_source;
};

/* Reads the last sweep of each folder, to be joined in the folder `target` under the first folder's
 * specification. With `all`, it also reads every other run that the folders store. If several
 * folders have a run under one label, it comes from `target` if that has finished it, and else from
 * the first that has. Borrows the folders' names. Release `join` with pl_join_free, even on
 * failure. */
bool pl_join_read(struct pl_names folders, const char *target, bool all, struct pl_join *join,
                  struct pl_error *error);
void pl_join_free(struct pl_join *join);

/* Changes nothing. Refuses a target with runs of its own, unless it is one of the sources. */
bool pl_join_check(const struct pl_join *join, const char *target, struct pl_error *error);

/* Makes `target` a results folder with these runs and this specification. */
bool pl_join_store(const struct pl_join *join, const char *target,
                   const struct pl_report_spec *spec, struct pl_error *error);

#endif
