#include "coarse/spectral/pattern.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "base/number.h"
#include "coarse/key_reader.h"

#include <stdlib.h>
#include <string.h>

static size_t dimensions_of(const struct pl_key_reader *reader)
{
    return pl_most(reader->problem->grid.dimensions, 1);
}

static const char *example(const struct pl_key_reader *reader)
{
    return dimensions_of(reader) > 1 ? "{explicit: [[-1, 0], [0, -1], [0, 0]]}"
                                     : "{explicit: [-2, -1, 0]}";
}

/* A number, or in two dimensions a list [x, y]. */
static bool read_offset(const struct pl_key_reader *reader, const struct pl_node *node,
                        struct pl_offset *offset)
{
    const size_t dimensions = dimensions_of(reader);
    const bool is_pair = node->kind == PL_NODE_LIST && node->count == 2;
    PL_REQUIRE_AT(is_pair == (dimensions > 1), node, reader->error,
                  "pattern: %s ny an offset is %s, as in %s", is_pair ? "without" : "with",
                  is_pair ? "one number" : "a pair [x, y]", example(reader));
    for (size_t a = 0; a < dimensions; a++) {
        if (!pl_node_offset(is_pair ? node->items[a] : node, "pattern", reader->evaluator,
                            &offset->along[a], reader->error)) {
            return false;
        }
    }
    return true;
}

static int by_y_then_x(const void *left, const void *right)
{
    const struct pl_offset *a = left, *b = right;
    const size_t axis = a->along[1] != b->along[1] ? 1 : 0;
    return (a->along[axis] > b->along[axis]) - (a->along[axis] < b->along[axis]);
}

/* The list in its one spelling, such as [-1, 0] or [[-1, 0], [0, 0]]. */
static const char *offsets_text(const struct pl_key_reader *reader,
                                const struct pl_offsets *offsets)
{
    const bool pairs = dimensions_of(reader) > 1;
    char *text = pl_arena_allocate(reader->arena, offsets->count + 1,
                                   2 * sizeof(struct pl_number_text), reader->error);
    if (text == NULL) {
        return NULL;
    }
    char *end = stpcpy(text, "[");
    for (size_t i = 0; i < offsets->count; i++) {
        const ptrdiff_t *along = offsets->values[i].along;
        end = stpcpy(stpcpy(end, i > 0 ? ", " : ""), pairs ? "[" : "");
        end = stpcpy(end, pl_number_format((double)along[0]).text);
        if (pairs) {
            end = stpcpy(stpcpy(stpcpy(end, ", "), pl_number_format((double)along[1]).text), "]");
        }
    }
    stpcpy(end, "]");
    return text;
}

static bool read_offsets(const struct pl_key_reader *reader, const struct pl_node *list,
                         struct pl_offsets *offsets, const char **text)
{
    struct pl_error *error = reader->error;
    if (!pl_node_check_list(list, "a part of pattern", true, error)) {
        return false;
    }
    struct pl_offset *values = pl_arena_allocate(reader->arena, list->count, sizeof *values, error);
    if (values == NULL) {
        return false;
    }
    struct pl_shape span = {0};
    for (size_t i = 0; i < list->count; i++) {
        if (!read_offset(reader, list->items[i], &values[i]) ||
            !pl_node_widen(list, "pattern", values[i], &span, error)) {
            return false;
        }
    }
    qsort(values, list->count, sizeof *values, by_y_then_x);
    for (size_t i = 1; i < list->count; i++) {
        PL_REQUIRE_AT(by_y_then_x(&values[i - 1], &values[i]) != 0, list, error,
                      "pattern: the offset %s is given twice; keep one of them",
                      pl_offset_text(values[i], dimensions_of(reader)).text);
    }
    *offsets = (struct pl_offsets){list->count, values};
    *text = offsets_text(reader, offsets);
    return *text != NULL;
}

static bool read_mapping(const struct pl_key_reader *reader, struct pl_pattern *pattern,
                         const char **text)
{
    static const char *const parts[] = {"explicit", "implicit"};
    const struct pl_node *node = reader->node;
    const struct pl_node *explicit_part = pl_node_find(node, parts[0]);
    const struct pl_node *implicit_part = pl_node_find(node, parts[1]);
    if (!pl_node_check_keys(node, "pattern", parts, PL_COUNT(parts), reader->error)) {
        return false;
    }
    PL_REQUIRE_AT(explicit_part != NULL, node, reader->error,
                  "pattern needs its explicit offsets, as in %s", example(reader));
    const bool implicit =
        implicit_part != NULL && (implicit_part->kind != PL_NODE_LIST || implicit_part->count > 0);
    const char *texts[] = {"", ""};
    if (!read_offsets(reader, explicit_part, &pattern->explicit_offsets, &texts[0]) ||
        (implicit && !read_offsets(reader, implicit_part, &pattern->implicit_offsets, &texts[1]))) {
        return false;
    }
    pattern->kind = PL_PATTERN_OFFSETS;
    *text = pl_arena_format(reader->arena, reader->error, "{explicit: %s%s%s}", texts[0],
                            implicit ? ", implicit: " : "", texts[1]);
    return *text != NULL;
}

static bool read_pattern(const struct pl_key_reader *reader, struct pl_key_value *value)
{
    const struct pl_node *node = reader->node;
    struct pl_pattern *pattern =
        pl_arena_allocate(reader->arena, 1, sizeof *pattern, reader->error);
    value->object = pattern;
    if (pattern == NULL || node->kind == PL_NODE_MAPPING) {
        return pattern != NULL && read_mapping(reader, pattern, &value->text);
    }
    PL_REQUIRE_AT(node->kind == PL_NODE_SCALAR && strspn(node->text, "-0123456789") == 0, node,
                  reader->error, "pattern takes its offsets as in %s", example(reader));
    size_t kind = 0;
    const bool ok = reader->choice(reader, &kind);
    pattern->kind = (enum pl_pattern_kind)kind;
    return ok;
}

const struct pl_key pl_key_pattern = {
    "pattern",
    PL_KIND_STRUCTURE,
    "fine",
    PL_WORDS("fine", "characteristic", "largest"),
    .read = read_pattern,
    .counts = PL_COUNTS_ALWAYS,
    .help =
        "a fit's offsets: fine, characteristic, largest, or {explicit: [...], implicit: [...]}"};

const struct pl_key pl_key_width = {
    "width",
    PL_KIND_NUMBER,
    PL_WHOLE(1, 0x1p30),
    .default_note = "none",
    .help = "the points of pattern: largest, or of characteristic along each axis",
    .only_with = &pl_key_pattern,
    .only_words = (const char *const[]){"characteristic", "largest", NULL},
    .missing = "pattern: characteristic needs a width, and so does largest; give one, or let "
               "coarse: auto find it"};
