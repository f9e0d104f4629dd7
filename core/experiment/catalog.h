/* What the runs of a sweep share: each scheme and file is loaded once, and a number that
 * takes a while is computed once. */
#ifndef PINTLAB_EXPERIMENT_CATALOG_H
#define PINTLAB_EXPERIMENT_CATALOG_H

#include "input/node.h"
#include "problem/problem.h"
#include "scheme/scheme.h"

/* A scheme, a file, a strategy's object, a number or a file's hash. */
struct pl_item {
    const char *key;
    const char *name; /* for the results; NULL until the item is filled in */
    const char *path; /* of its file; or NULL */
    struct pl_scheme *scheme;
    void *object; /* a strategy's */
    void (*release)(void *object);
    struct pl_saved_states last_state, all_states; /* each is read when it is first asked for */
    struct pl_grid grid;                           /* that they were read for */
    double number;
    uint64_t hash;
};

/* Starts as zeros, but for the first three. */
struct pl_catalog {
    const char *experiment; /* its path; or NULL */
    const struct pintlab_plugin *plugin;
    bool confined;
    void *items; /* a tsearch tree */
    struct pl_arena *arena;
};

void pl_catalog_free(struct pl_catalog *catalog);

/* The item that follows from a text, among those of its kind. NULL if memory has run out. */
struct pl_item *pl_catalog_item(struct pl_catalog *catalog, const char *kind, const char *text,
                                struct pl_error *error);

/* These give NULL when they fail. Errors do not name the place of `node`. */
const struct pl_item *pl_catalog_plugin(struct pl_catalog *catalog, const struct pl_node *node,
                                        struct pl_error *error);

/* Only finds the file. `example` is such a file's usual name, for the error. */
struct pl_item *pl_catalog_file(struct pl_catalog *catalog, const struct pl_node *node,
                                const char *example, struct pl_error *error);

/* `states` gets all that a .npy file holds, or only the last. A state is a row of the file, or an
 * array in the shape of `grid`, if that has two dimensions. */
const struct pl_item *pl_catalog_states(struct pl_catalog *catalog, const struct pl_node *node,
                                        const struct pl_grid *grid, bool all,
                                        struct pl_saved_states *states, struct pl_error *error);

bool pl_catalog_file_hash(struct pl_catalog *catalog, const char *path, uint64_t *hash,
                          struct pl_error *error);

/* The absolute path of the plugin or other file that was loaded for a relative path, released
 * with free(). NULL for any other value. */
char *pl_catalog_full_path(const struct pl_catalog *catalog, const struct pl_node *node,
                           bool plugin);

#endif
