/* The runs of several sweeps as one. */
#ifndef PINTLAB_STORE_JOIN_H
#define PINTLAB_STORE_JOIN_H

#include "store/manifest.h"

/* A manifest of the last sweep of each folder, with the first one's specification. With `all`, it
 * also has every other run that they store. Leaves nothing to free when it fails. */
bool pl_manifest_join(struct pl_names folders, bool all, struct pl_manifest *manifest,
                      struct pl_error *error);

/* Makes `folder` a results folder with this manifest and specification. Each run comes from the
 * first of the sources that has finished it; but if `folder` is among them, it keeps its own. */
bool pl_store_join(const char *folder, struct pl_names sources, const struct pl_manifest *manifest,
                   const struct pl_report_spec *spec, struct pl_error *error);

#endif
