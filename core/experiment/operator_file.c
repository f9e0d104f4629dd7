#include "experiment/operator_file.h"

#include "base/memory.h"
#include "base/number.h"
#include "input/document.h"
#include "input/value.h"

#include <string.h>

enum { FORMAT = 1, MAX_POINTS = 2 * PL_MAX_STENCIL_SPAN };

static void write_stencil(FILE *stream, const char *indent, const char *name,
                          const struct pl_stencil *stencil)
{
    fprintf(stream, "%s%s:\n", indent, name);
    for (size_t k = 0; k < stencil->count; k++) {
        fprintf(stream, "%s  %td: %s\n", indent, stencil->first + (ptrdiff_t)k,
                pl_number_format(stencil->weights[k]).text);
    }
}

static void write_operator(FILE *stream, const char *indent, const struct pl_operator *op)
{
    write_stencil(stream, indent, "explicit", &op->explicit_part);
    write_stencil(stream, indent, "implicit", &op->implicit_part);
}

char *pl_operator_file_text(const struct pl_operators *operators, struct pl_error *error)
{
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    if (stream != NULL) {
        fprintf(stream,
                "# A step solves implicit u' = explicit u. An entry k: c stands for c u[j + k].\n"
                "format: %d\nnx: %zu\nphi:\n",
                FORMAT, operators->nx);
        write_operator(stream, "  ", &operators->levels[0]);
        for (size_t l = 1; l < operators->count; l++) {
            fprintf(stream, "%s  - m: %zu\n", l == 1 ? "psi:\n" : "", operators->m[l - 1]);
            write_operator(stream, "    ", &operators->levels[l]);
        }
    }
    return pl_stream_text(stream, &text, error);
}

/* Leaves `value` as it is where the key is absent. */
static bool read_whole(const struct pl_node *mapping, const char *key, double least, size_t *value,
                       struct pl_error *error)
{
    const struct pl_range range = {least, 0x1p53, .whole = true};
    const struct pl_node *node = pl_node_find(mapping, key);
    double number = (double)*value;
    const bool read = node == NULL || pl_node_number(node, key, &range, NULL, &number, error);
    *value = read ? (size_t)number : 0;
    return read;
}

static bool read_operator(const struct pl_node *node, struct pl_operator *op,
                          struct pl_error *error)
{
    static const double one = 1;
    const struct pl_node *explicit_part = pl_node_find(node, "explicit");
    const struct pl_node *implicit_part = pl_node_find(node, "implicit");
    PL_REQUIRE_AT(explicit_part != NULL, node, error,
                  "the key 'explicit' is missing; write it as in explicit: {-1: 0.5, 0: 0.5}");
    return pl_node_stencil(explicit_part, "explicit", NULL, &op->explicit_part, error) &&
           (implicit_part != NULL
                ? pl_node_stencil(implicit_part, "implicit", NULL, &op->implicit_part, error)
                : pl_stencil_make(0, 1, &one, &op->implicit_part, error));
}

static bool add_level(const struct pl_node *node, struct pl_operators *file, struct pl_error *error)
{
    PL_REQUIRE_AT(file->count < PL_MAX_LEVELS, node, error,
                  "psi has too many levels; the limit is %d", PL_MAX_LEVELS - 1);
    const size_t level = file->count++;
    if (!read_whole(node, "m", 2, &file->m[level - 1], error) ||
        !read_operator(node, &file->levels[level], error)) {
        return false;
    }
    size_t points = 0;
    for (size_t l = 0; l <= level; l++) {
        points += file->levels[l].explicit_part.count + file->levels[l].implicit_part.count;
    }
    PL_REQUIRE_AT(points <= MAX_POINTS, node, error,
                  "the stencils are too wide; the limit is %d points for all together", MAX_POINTS);
    return true;
}

static bool read_file(const struct pl_node *root, struct pl_operators *file, struct pl_error *error)
{
    static const char *const keys[] = {"explicit", "implicit", "m", "format", "nx", "phi", "psi"};
    enum { OPERATOR_KEYS = 2, LEVEL_KEYS = 3 };
    size_t format = FORMAT;
    if (!read_whole(root, "format", 1, &format, error)) {
        return false;
    }
    PL_REQUIRE_AT(format <= FORMAT, pl_node_find(root, "format"), error,
                  "format %zu is from a later pintlab; this one reads up to %d", format, FORMAT);
    const struct pl_node *phi = pl_node_find(root, "phi");
    const struct pl_node *psi = pl_node_find(root, "psi");
    const size_t skipped = phi != NULL || psi != NULL ? LEVEL_KEYS : 0;
    if (!pl_node_check_keys(root, "an operator file", keys + skipped, PL_COUNT(keys) - skipped,
                            error) ||
        !read_whole(root, "nx", 1, &file->nx, error)) {
        return false;
    }
    if (skipped == 0) {
        return add_level(root, file, error);
    }
    if (phi != NULL && !(pl_node_check_keys(phi, "phi", keys, OPERATOR_KEYS, error) &&
                         read_operator(phi, &file->levels[0], error))) {
        return false;
    }
    const bool several = psi != NULL && psi->kind == PL_NODE_LIST;
    if (several && !pl_node_check_list(psi, "psi", true, error)) {
        return false;
    }
    for (size_t l = 0; psi != NULL && l < (several ? psi->count : 1); l++) {
        const struct pl_node *level = several ? psi->items[l] : psi;
        if (!pl_node_check_keys(level, "a level of psi", keys, LEVEL_KEYS, error) ||
            !add_level(level, file, error)) {
            return false;
        }
    }
    return true;
}

bool pl_operator_file_read(struct pl_document *document, struct pl_operators *result,
                           struct pl_error *error)
{
    *result = (struct pl_operators){.count = 1};
    const bool read = document != NULL && read_file(pl_document_root(document), result, error);
    pl_document_destroy(document);
    if (!read) {
        pl_operators_free(result);
    }
    return read;
}

bool pl_operator_file_load(const char *path, struct pl_operators *result, struct pl_error *error)
{
    return pl_operator_file_read(pl_document_load(path, PL_MAX_OPERATOR_FILE_BYTES, error), result,
                                 error);
}
