#include "experiment/catalog.h"

#include "base/hash.h"
#include "base/memory.h"
#include "input/arena.h"
#include "input/npy.h"

#include <errno.h>
#include <math.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int by_key(const void *a, const void *b)
{
    return strcmp(((const struct pl_item *)a)->key, ((const struct pl_item *)b)->key);
}

static void release(void *pointer)
{
    const struct pl_item *item = pointer;
    pl_scheme_destroy(item->scheme);
    if (item->object != NULL) {
        item->release(item->object);
    }
}

void pl_catalog_free(struct pl_catalog *catalog)
{
    tdestroy(catalog->items, release);
    pl_arena_destroy(catalog->arena);
}

/* The same path may lead elsewhere from a key=value than from the file. */
static const char *kind_of(const struct pl_node *node, bool plugin)
{
    if (node->place.line > 0) {
        return plugin ? "plugin" : "file";
    }
    return plugin ? "typed" : "typed-file";
}

struct pl_item *pl_catalog_item(struct pl_catalog *catalog, const char *kind, const char *text,
                                struct pl_error *error)
{
    char *key = pl_format(error, "%s %s", kind, text);
    if (key == NULL) {
        return NULL;
    }
    struct pl_item *const *found = tfind(&(struct pl_item){.key = key}, &catalog->items, by_key);
    if (found != NULL) {
        free(key);
        return *found;
    }
    const char *kept = pl_arena_keep(&catalog->arena, key, error);
    struct pl_item *item = pl_arena_allocate(&catalog->arena, 1, sizeof *item, error);
    if (kept == NULL || item == NULL) {
        return NULL;
    }
    item->key = kept;
    if (tsearch(item, &catalog->items, by_key) == NULL) {
        pl_error_set(error, NULL, "out of memory");
        return NULL;
    }
    return item;
}

/* A path is relative to the experiment file. One from key=value that is not there is taken as it
 * stands, which is how the shell completes it. */
static const char *locate(struct pl_catalog *catalog, const struct pl_node *node,
                          struct pl_error *error)
{
    if (catalog->confined) {
        pl_error_set(error, NULL, "'%.200s' is a path, and none is allowed here", node->text);
        return NULL;
    }
    const char *home = getenv("HOME");
    if (strncmp(node->text, "~/", 2) == 0 && home != NULL) {
        return pl_arena_format(&catalog->arena, error, "%s%s", home, node->text + 1);
    }
    const char *experiment = catalog->experiment;
    const char *slash = experiment != NULL ? strrchr(experiment, '/') : NULL;
    struct stat status;
    if (node->text[0] == '/' || slash == NULL || strcmp(experiment, "/dev/stdin") == 0 ||
        (stat(experiment, &status) == 0 && !S_ISREG(status.st_mode))) {
        return node->text;
    }
    const char *path = pl_arena_format(&catalog->arena, error, "%.*s/%s", (int)(slash - experiment),
                                       experiment, node->text);
    const bool from_here = path != NULL && node->place.line == 0 && access(path, F_OK) != 0 &&
                           access(node->text, F_OK) == 0;
    return from_here ? node->text : path;
}

/* A plugin that was found by name goes by the name of its file, in that file's spelling. */
static const char *name_of_file(struct pl_catalog *catalog, const char *path,
                                struct pl_error *error)
{
    const char *name = strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
    const char *dot = strrchr(name, '.');
    return pl_arena_format(&catalog->arena, error, "%.*s",
                           (int)(dot != NULL ? (size_t)(dot - name) : strlen(name)), name);
}

const struct pl_item *pl_catalog_plugin(struct pl_catalog *catalog, const struct pl_node *node,
                                        struct pl_error *error)
{
    struct pl_item *item = pl_catalog_item(catalog, kind_of(node, true), node->text, error);
    if (item == NULL || item->name != NULL) {
        return item;
    }
    const bool is_path = strchr(node->text, '/') != NULL;
    const char *where = is_path ? locate(catalog, node, error) : node->text;
    if (item->scheme == NULL && where != NULL) {
        item->scheme = pl_scheme_load(where, error);
    }
    if (item->scheme != NULL) {
        item->path = pl_scheme_path(item->scheme);
        item->name = is_path ? node->text : name_of_file(catalog, item->path, error);
    }
    return item->name != NULL ? item : NULL;
}

/* A run's id covers the file's contents, so it must be one that can be read twice. */
static bool check_regular(const char *path, const char *example, struct pl_error *error)
{
    struct stat status;
    PL_REQUIRE(stat(path, &status) == 0, error,
               "cannot open '%s': %s; a path is relative to the experiment file", path,
               strerror(errno));
    PL_REQUIRE(S_ISREG(status.st_mode), error, "'%s' is not a file; give one such as runs/RUN/%s",
               path, example);
    return true;
}

struct pl_item *pl_catalog_file(struct pl_catalog *catalog, const struct pl_node *node,
                                const char *example, struct pl_error *error)
{
    struct pl_item *item = pl_catalog_item(catalog, kind_of(node, false), node->text, error);
    if (item == NULL || item->name != NULL) {
        return item;
    }
    item->path = locate(catalog, node, error);
    if (item->path == NULL || !check_regular(item->path, example, error)) {
        return NULL;
    }
    item->name = node->text;
    return item;
}

/* Whether the array ends in the axes (ny, nx), or of a system (ny, nx, components), with at most
 * the time before them. */
static bool lies_on_square(const struct pl_npy *npy, const struct pl_grid *grid)
{
    const size_t shape[] = {grid->axes[1].size, grid->axes[0].size, grid->components};
    const size_t axes = grid->components > 1 ? 3 : 2;
    return grid->dimensions == 2 && (npy->axes == axes || npy->axes == axes + 1) &&
           memcmp(npy->shape + npy->axes - axes, shape, axes * sizeof *shape) == 0;
}

static bool refuse_shape(const struct pl_npy *npy, const struct pl_grid *grid,
                         struct pl_error *error)
{
    char shape[PL_MESSAGE_SIZE] = "";
    for (size_t a = 0; a < npy->axes; a++) {
        pl_message_add(shape, "%zu%s", npy->shape[a], a + 1 < npy->axes ? "," : "");
    }
    return PL_FAIL(error, "it has the shape (%s); %s", shape,
                   grid->dimensions < 2
                       ? "give one state as a vector, or one in each row of a matrix"
                   : grid->components > 1
                       ? "give a state the shape (ny, nx, components), with any time axis in front"
                       : "give a state the shape (ny, nx), with any time axis in front");
}

static bool read_states(FILE *stream, const struct pl_grid *grid, bool all, struct pl_arena **arena,
                        struct pl_saved_states *states, struct pl_error *error)
{
    struct pl_npy npy;
    if (!pl_npy_open(stream, &npy, error)) {
        return false;
    }
    const bool is_shaped = lies_on_square(&npy, grid);
    if (!is_shaped && npy.axes > 2) {
        return refuse_shape(&npy, grid, error);
    }
    const size_t size = is_shaped ? pl_grid_values(grid) : npy.columns;
    const size_t rows = size / npy.columns; /* of one state */
    const size_t first = all ? 0 : npy.rows / rows - 1;
    const size_t count = npy.rows / rows - first;
    double *values = pl_arena_allocate(arena, count * size, sizeof *values, error);
    if (values == NULL || !pl_npy_rows(&npy, first * rows, count * rows, values, error)) {
        return false;
    }
    for (size_t i = 0; i < count * size; i++) {
        PL_REQUIRE(isfinite(values[i]), error,
                   "value %zu of state %zu is NaN or infinite, as after a run that diverged",
                   i % size, first + i / size);
    }
    *states = (struct pl_saved_states){count, size, values};
    return true;
}

/* Whether a file's states read alike for both grids. */
static bool read_alike(const struct pl_grid *one, const struct pl_grid *other)
{
    return one->dimensions == other->dimensions &&
           (one->dimensions < 2 ||
            (one->axes[0].size == other->axes[0].size && one->axes[1].size == other->axes[1].size &&
             one->components == other->components));
}

const struct pl_item *pl_catalog_states(struct pl_catalog *catalog, const struct pl_node *node,
                                        const struct pl_grid *grid, bool all,
                                        struct pl_saved_states *states, struct pl_error *error)
{
    struct pl_item *item = pl_catalog_file(catalog, node, "solution.npy", error);
    if (item == NULL) {
        return NULL;
    }
    if (!read_alike(&item->grid, grid)) {
        item->last_state = item->all_states = (struct pl_saved_states){0};
        item->grid = *grid;
    }
    struct pl_saved_states *kept = all ? &item->all_states : &item->last_state;
    if (kept->count == 0) {
        FILE *stream = fopen(item->path, "re");
        const bool ok = stream != NULL
                            ? read_states(stream, grid, all, &catalog->arena, kept, error)
                            : PL_FAIL(error, "%s", strerror(errno));
        if (stream != NULL) {
            fclose(stream);
        }
        if (!ok) {
            pl_error_prefix(error, "cannot read '%s': ", item->path);
            return NULL;
        }
    }
    *states = *kept;
    return item;
}

bool pl_catalog_file_hash(struct pl_catalog *catalog, const char *path, uint64_t *hash,
                          struct pl_error *error)
{
    struct pl_item *item = pl_catalog_item(catalog, "hash", path, error);
    if (item != NULL && item->name == NULL) {
        FILE *stream = fopen(path, "re");
        PL_REQUIRE(stream != NULL, error, "cannot read '%s': %s", path, strerror(errno));
        char block[4096];
        for (size_t got; (got = fread(block, 1, sizeof block, stream)) > 0;) {
            item->hash = pl_hash_bytes(item->hash, block, got);
        }
        item->name = ferror(stream) ? NULL : path;
        fclose(stream);
        PL_REQUIRE(item->name != NULL, error, "cannot read '%s' to its end", path);
    }
    *hash = item != NULL ? item->hash : 0;
    return item != NULL;
}

char *pl_catalog_full_path(const struct pl_catalog *catalog, const struct pl_node *node,
                           bool plugin)
{
    if (node->text[0] == '/' || (plugin && strchr(node->text, '/') == NULL)) {
        return NULL;
    }
    struct pl_error ignored;
    char *key = pl_format(&ignored, "%s %s", kind_of(node, plugin), node->text);
    struct pl_item *const *found =
        key != NULL ? tfind(&(struct pl_item){.key = key}, &catalog->items, by_key) : NULL;
    free(key);
    return found != NULL && (*found)->path != NULL ? realpath((*found)->path, NULL) : NULL;
}
