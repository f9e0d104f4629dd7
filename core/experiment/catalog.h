/* What the runs of a sweep share: each scheme and operator file is loaded once. */
#ifndef PINTLAB_EXPERIMENT_CATALOG_H
#define PINTLAB_EXPERIMENT_CATALOG_H

#include "experiment/operator_file.h"
#include "input/memo.h"
#include "input/node.h"

/* A scheme or an operator file. */
struct pl_item {
    const char *key;
    const char *name; /* for the results */
    const char *path; /* of its file; or NULL */
    struct pl_scheme *scheme;
    struct pl_operators *file;
};

/* Starts as zeros, but for the first three. */
struct pl_catalog {
    const char *experiment; /* its path; or NULL */
    const struct pintlab_plugin *plugin;
    bool confined;
    void *items; /* a tsearch tree */
    struct pl_arena *arena;
    struct pl_memo constants, cfl_limits;
};

void pl_catalog_free(struct pl_catalog *catalog);

/* These give NULL when they fail. Errors do not name the place of `node`. */
const struct pl_item *pl_catalog_plugin(struct pl_catalog *catalog, const struct pl_node *node,
                                        struct pl_error *error);
const struct pl_item *pl_catalog_own_plugin(struct pl_catalog *catalog, struct pl_error *error);
const struct pl_item *pl_catalog_operator_file(struct pl_catalog *catalog,
                                               const struct pl_node *node, struct pl_error *error);

/* The absolute path of the plugin or operator file that was loaded for a relative path, released
 * with free(). NULL for any other value. */
char *pl_catalog_full_path(const struct pl_catalog *catalog, const struct pl_node *node,
                           bool plugin);

/* `text` covers the tableau and the stencil. */
const struct pl_item *pl_catalog_custom(struct pl_catalog *catalog, const char *text,
                                        const struct pl_tableau *tableau,
                                        const struct pl_stencil *stencil, struct pl_error *error);

#endif
