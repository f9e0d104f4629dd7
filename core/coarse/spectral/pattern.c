#include "coarse/spectral/pattern.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "coarse/key_reader.h"

#include <stdlib.h>
#include <string.h>

static bool read_offsets(const struct pl_key_reader *reader, const struct pl_node *list,
                         struct pl_offsets *offsets, const char **text)
{
    struct pl_error *error = reader->error;
    struct pl_arena **arena = reader->arena;
    if (!pl_node_check_list(list, "a part of pattern", true, error)) {
        return false;
    }
    double *sorted = pl_arena_allocate(arena, list->count, sizeof *sorted, error);
    ptrdiff_t *values = pl_arena_allocate(arena, list->count, sizeof *values, error);
    if (sorted == NULL || values == NULL) {
        return false;
    }
    for (size_t i = 0; i < list->count; i++) {
        if (!pl_node_offset(list->items[i], "pattern", reader->evaluator, &values[i], error)) {
            return false;
        }
        sorted[i] = (double)values[i];
    }
    qsort(sorted, list->count, sizeof *sorted, pl_rising);
    for (size_t i = 0; i < list->count; i++) {
        values[i] = (ptrdiff_t)sorted[i];
        PL_REQUIRE_AT(i == 0 || values[i] > values[i - 1], list, error,
                      "pattern: the offset %td is given twice; keep one of them", values[i]);
    }
    PL_REQUIRE_AT(values[list->count - 1] - values[0] < PL_MAX_STENCIL_SPAN, list, error,
                  "pattern is too wide; the limit is %d points from end to end",
                  PL_MAX_STENCIL_SPAN);
    *offsets = (struct pl_offsets){list->count, values};
    *text = pl_numbers_text(arena, sorted, list->count, error);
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
                  "pattern needs its explicit offsets, as in {explicit: [-2, -1, 0]}");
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
                  reader->error, "pattern takes its offsets as in {explicit: [-2, -1, 0]}");
    size_t kind = 0;
    const bool ok = reader->choice(reader, &kind);
    pattern->kind = (enum pl_pattern_kind)kind;
    return ok;
}

const struct pl_key pl_key_pattern = {
    "pattern",
    PL_KIND_STRUCTURE,
    "fine",
    PL_WORDS("fine", "characteristic"),
    .read = read_pattern,
    .counts = PL_COUNTS_ALWAYS,
    .help = "a fit's offsets: fine, characteristic, or {explicit: [offsets], implicit: [offsets]}"};

const struct pl_key pl_key_width = {
    "width",
    PL_KIND_NUMBER,
    PL_WHOLE(1, 0x1p30),
    .default_note = "none",
    .help = "the points in a characteristic pattern",
    .only_with = &pl_key_pattern,
    .only_word = "characteristic",
    .missing = "pattern: characteristic needs a width; give one, or let coarse: auto find it"};
