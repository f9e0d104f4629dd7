#include "coarse/operator_file.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/number.h"
#include "input/document.h"
#include "input/value.h"

#include <math.h>
#include <string.h>

enum { LINE_FORMAT = 1, RATIONAL_FORMAT = 2, PLANE_FORMAT = 3 };
enum { MAX_POINTS = 2 * PL_MAX_STENCIL_SPAN, MAX_Z_OFFSET = 512, MAX_PLANE_Z_OFFSET = 16 };

/* In two dimensions most of a stencil's box may be zeros, which are left out. */
static void write_stencil(FILE *stream, size_t dimensions, const char *indent, const char *name,
                          const struct pl_stencil *stencil)
{
    const bool is_zero = pl_weights_size(stencil) == 0;
    fprintf(stream, "%s%s:\n", indent, name);
    for (size_t k = 0; k < pl_shape_size(&stencil->shape); k++) {
        if (dimensions == 1 || stencil->weights[k] != 0 || (is_zero && k == 0)) {
            fprintf(stream, "%s  %s: %s\n", indent,
                    pl_offset_text(pl_shape_offset(&stencil->shape, k), dimensions).text,
                    pl_number_format(stencil->weights[k]).text);
        }
    }
}

static void write_operator(FILE *stream, size_t dimensions, const char *indent,
                           const struct pl_operator *op)
{
    write_stencil(stream, dimensions, indent, "explicit", &op->explicit_part);
    write_stencil(stream, dimensions, indent, "implicit", &op->implicit_part);
}

static void write_coefficients(FILE *stream, const char *name, const double *values, size_t count)
{
    fprintf(stream, "    %s: [", name);
    for (size_t k = 0; k < count; k++) {
        fprintf(stream, "%s%s", pl_number_format(values[k]).text, k + 1 < count ? ", " : "]\n");
    }
}

/* In two dimensions every Psi that has a z is applied as p(z) / q(z), stiff or not. */
static void write_level(FILE *stream, size_t dimensions, size_t m, const struct pl_operator *psi)
{
    fprintf(stream, "  - m: %zu\n", m);
    write_operator(stream, dimensions, "    ", psi);
    if (pl_operator_is_stiff(psi) || (dimensions > 1 && pl_shape_size(&psi->z.shape) > 0)) {
        fprintf(stream, "    # These are p(z) and q(z)%s.\n",
                pl_operator_is_stiff(psi) ? ", whose entries are too large to step with" : "");
        write_stencil(stream, dimensions, "    ", "z", &psi->z);
        write_coefficients(stream, "p", psi->r.p, psi->r.p_count);
        write_coefficients(stream, "q", psi->r.q, psi->r.q_count);
    }
}

/* The earliest format that can hold the operators, so that as many releases as possible read the
 * file. */
static int format_of(const struct pl_operators *operators)
{
    if (operators->grid.dimensions > 1) {
        return PLANE_FORMAT;
    }
    for (size_t l = 1; l < operators->count; l++) {
        if (pl_operator_is_stiff(&operators->levels[l])) {
            return RATIONAL_FORMAT;
        }
    }
    return LINE_FORMAT;
}

static size_t dimensions_of(const struct pl_operators *operators)
{
    return operators->grid.dimensions > 1 ? operators->grid.dimensions : 1;
}

char *pl_operator_file_text(const struct pl_operators *operators, struct pl_error *error)
{
    const size_t dimensions = dimensions_of(operators);
    struct pl_buffer buffer;
    FILE *stream = pl_buffer_open(&buffer, error) ? buffer.stream : NULL;
    if (stream != NULL) {
        fprintf(stream, "# A step solves implicit u' = explicit u. An entry %s.\nformat: %d\n",
                dimensions > 1 ? "(p, q): c stands for c u at (x + p dx, y + q dy)"
                               : "k: c stands for c u[j + k]",
                format_of(operators));
        for (size_t a = 0; a < dimensions; a++) {
            fprintf(stream, "n%c: %zu\n", a == 0 ? 'x' : 'y', operators->grid.axes[a].size);
        }
        fputs("phi:\n", stream);
        write_operator(stream, dimensions, "  ", &operators->levels[0]);
        for (size_t l = 1; l < operators->count; l++) {
            fputs(l == 1 ? "psi:\n" : "", stream);
            write_level(stream, dimensions, operators->m[l - 1], &operators->levels[l]);
        }
    }
    return pl_buffer_close(&buffer, error);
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

static bool read_operator(size_t dimensions, const struct pl_node *node, struct pl_operator *op,
                          struct pl_error *error)
{
    static const double one = 1;
    const struct pl_node *explicit_part = pl_node_find(node, "explicit");
    const struct pl_node *implicit_part = pl_node_find(node, "implicit");
    PL_REQUIRE_AT(explicit_part != NULL, node, error,
                  "the key 'explicit' is missing; write it as in explicit: {-1: 0.5, 0: 0.5}");
    return pl_node_stencil_in(dimensions, explicit_part, "explicit", NULL, &op->explicit_part,
                              error) &&
           (implicit_part != NULL ? pl_node_stencil_in(dimensions, implicit_part, "implicit", NULL,
                                                       &op->implicit_part, error)
                                  : pl_stencil_make(0, 1, &one, &op->implicit_part, error));
}

static bool read_coefficients(const struct pl_node *level, const char *name, double *values,
                              size_t *count, struct pl_error *error)
{
    const struct pl_node *list = pl_node_find(level, name);
    if (!pl_node_check_list(list, name, false, error)) {
        return false;
    }
    PL_REQUIRE_AT(list->count <= PL_MAX_DEGREE + 1, list, error,
                  "%s has too many coefficients; the limit is degree %d", name, PL_MAX_DEGREE);
    for (*count = 0; *count < list->count; ++*count) {
        if (!pl_node_number(list->items[*count], name, NULL, NULL, &values[*count], error)) {
            return false;
        }
    }
    return true;
}

/* Where a level gives both `explicit` and p(z), or `implicit` and q(z), they must agree: only the
 * polynomial is used, so an edit of the stencil would go unnoticed. */
static bool check_part(size_t dimensions, const struct pl_node *level, const char *name,
                       const char *polynomial, const struct pl_stencil *product,
                       struct pl_error *error)
{
    const double size = pl_weights_size(product);
    PL_REQUIRE_AT(isfinite(size), level, error, "%s(z) overflows; rescale it", polynomial);
    const struct pl_node *node = pl_node_find(level, name);
    struct pl_stencil part;
    if (node == NULL || !pl_node_stencil_in(dimensions, node, name, NULL, &part, error)) {
        return node == NULL;
    }
    double defect = 0;
    for (size_t k = 0; k < pl_shape_size(&part.shape); k++) {
        defect +=
            fabs(part.weights[k] - pl_stencil_weight(product, pl_shape_offset(&part.shape, k)));
    }
    defect += fabs(pl_weights_size(&part) - size); /* for entries that the part leaves out */
    pl_stencil_free(&part);
    PL_REQUIRE_AT(defect <= 16 * DBL_EPSILON * size, node, error,
                  "%s is not %s(z); remove either z, p and q, or explicit and implicit", name,
                  polynomial);
    return true;
}

static bool read_rational(size_t dimensions, const struct pl_node *level, struct pl_operator *op,
                          struct pl_error *error)
{
    const struct pl_node *node = pl_node_find(level, "z");
    PL_REQUIRE_AT(
        node != NULL && pl_node_find(level, "p") != NULL && pl_node_find(level, "q") != NULL, level,
        error, "z, p and q go together, as in {z: {-1: 4, 0: -4}, p: [1], q: [1, -1]}");
    struct pl_rational r = {0};
    struct pl_stencil z;
    if (!read_coefficients(level, "p", r.p, &r.p_count, error) ||
        !read_coefficients(level, "q", r.q, &r.q_count, error) ||
        !pl_node_stencil_in(dimensions, node, "z", NULL, &z, error)) {
        return false;
    }
    const int reach = dimensions > 1 ? MAX_PLANE_Z_OFFSET : MAX_Z_OFFSET;
    bool near = true;
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        near = near && z.shape.first[a] >= -reach &&
               z.shape.first[a] + (ptrdiff_t)z.shape.count[a] - 1 <= reach;
    }
    const bool made =
        near ? pl_operator_rational(&r, &z, op, error)
             : PL_FAIL_AT(node, error, "the offsets of z must lie within %d of 0", reach);
    pl_stencil_free(&z);
    return made && check_part(dimensions, level, "explicit", "p", &op->explicit_part, error) &&
           check_part(dimensions, level, "implicit", "q", &op->implicit_part, error);
}

static bool add_level(const struct pl_node *node, struct pl_operators *file, struct pl_error *error)
{
    PL_REQUIRE_AT(file->count < PL_MAX_LEVELS, node, error,
                  "psi has too many levels; the limit is %d", PL_MAX_LEVELS - 1);
    const size_t level = file->count++;
    const bool rational = pl_node_find(node, "z") != NULL || pl_node_find(node, "p") != NULL ||
                          pl_node_find(node, "q") != NULL;
    if (!read_whole(node, "m", 2, &file->m[level - 1], error) ||
        !(rational ? read_rational : read_operator)(dimensions_of(file), node, &file->levels[level],
                                                    error)) {
        return false;
    }
    size_t points = 0;
    for (size_t l = 0; l <= level; l++) {
        points += pl_shape_size(&file->levels[l].explicit_part.shape) +
                  pl_shape_size(&file->levels[l].implicit_part.shape);
    }
    PL_REQUIRE_AT(points <= MAX_POINTS, node, error,
                  "the stencils are too wide; the limit is %d points for all together", MAX_POINTS);
    return true;
}

static bool read_file(const struct pl_node *root, struct pl_operators *file, struct pl_error *error)
{
    static const char *const keys[] = {"explicit", "implicit", "z",   "p",   "q", "m",
                                       "format",   "nx",       "phi", "psi", "ny"};
    enum { OPERATOR_KEYS = 2, LEVEL_KEYS = 6 };
    size_t format = RATIONAL_FORMAT, sizes[2] = {0, 0};
    if (!read_whole(root, "format", 1, &format, error)) {
        return false;
    }
    PL_REQUIRE_AT(format <= PLANE_FORMAT, pl_node_find(root, "format"), error,
                  "format %zu is from a later pintlab; this one reads up to %d", format,
                  PLANE_FORMAT);
    const struct pl_node *phi = pl_node_find(root, "phi");
    const struct pl_node *psi = pl_node_find(root, "psi");
    const size_t skipped = phi != NULL || psi != NULL ? LEVEL_KEYS : 0;
    const bool is_plane = format == PLANE_FORMAT;
    PL_REQUIRE_AT(is_plane || pl_node_find(root, "ny") == NULL, pl_node_find(root, "ny"), error,
                  "an operator file with ny needs format: %d", PLANE_FORMAT);
    const size_t known = PL_COUNT(keys) - (is_plane ? 0 : 1);
    if (!pl_node_check_keys(root, "an operator file", keys + skipped, known - skipped, error) ||
        !read_whole(root, "nx", 1, &sizes[0], error) ||
        !read_whole(root, "ny", 1, &sizes[1], error)) {
        return false;
    }
    file->grid = is_plane       ? pl_grid_make(2, sizes, 1)
                 : sizes[0] > 0 ? pl_grid_line(sizes[0], 1)
                                : pl_grid_none(1);
    if (skipped == 0) {
        return add_level(root, file, error);
    }
    if (phi != NULL && !(pl_node_check_keys(phi, "phi", keys, OPERATOR_KEYS, error) &&
                         read_operator(dimensions_of(file), phi, &file->levels[0], error))) {
        return false;
    }
    const bool several = psi != NULL && psi->kind == PL_NODE_LIST;
    if (several && !pl_node_check_list(psi, "psi", true, error)) {
        return false;
    }
    const struct pl_items levels = pl_node_items(&psi);
    for (size_t l = 0; l < levels.count; l++) {
        const struct pl_node *level = levels.nodes[l];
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
