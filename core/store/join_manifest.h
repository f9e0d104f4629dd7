/* The manifest of joined sweeps. */
#ifndef PINTLAB_STORE_JOIN_MANIFEST_H
#define PINTLAB_STORE_JOIN_MANIFEST_H

#include "store/origin.h"

/* Folders may differ in their keys, so each row names its own. */
struct pl_joined_row {
    struct pl_names keys, values, headings;
};

/* "" for a key that the row lacks. */
const char *pl_joined_cell(const struct pl_joined_row *row, const char *key);

struct pl_joined_rows {
    size_t count;
    const struct pl_joined_row *rows;
    const struct pl_origin *origins; /* one for each row */
    struct pl_names keys;            /* those of all the rows */
    bool is_copy;                    /* of one sweep, whose swept keys stay as they are */
};

/* Takes all but the rows and their keys from `first`. */
bool pl_joined_manifest(const struct pl_joined_rows *joined, const struct pl_manifest *first,
                        struct pl_manifest *manifest, struct pl_error *error);

#endif
