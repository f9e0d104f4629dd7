/* The key coarse, and those of its keys that the strategy uses. */
#include "experiment/keys/resolver.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "base/names.h"
#include "coarse/strategy.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_STRATEGIES = 32 };

/* The key of the run's strategy that names such an object; or NULL. */
static const struct pl_key *key_for(const struct pl_resolver *resolver, enum pl_key_object object)
{
    const struct pl_key *const *key = resolver->settings->coarse.strategy->keys;
    while (*key != NULL && (*key)->object != object) {
        key++;
    }
    return *key;
}

static bool choose(struct pl_resolver *resolver)
{
    const struct pl_node *node = resolver->given[PL_KEY_COARSE];
    const char *names[MAX_STRATEGIES];
    size_t count = 0;
    for (; count < pl_strategy_count() && count < MAX_STRATEGIES; count++) {
        names[count] = pl_strategy_at(count)->name;
    }
    const char *name;
    if (!pl_resolve_text(resolver, PL_KEY_COARSE, &name)) {
        return false;
    }
    if (node == NULL) {
        struct pl_error reason;
        name = pl_scheme_is_circulant(resolver->scheme->scheme, &reason) ? "auto" : "rediscretize";
    }
    const size_t index = pl_name_find(name, names, count);
    if (index == count) {
        pl_error_set(resolver->error, NULL, "unknown coarse strategy '%.100s'; %s", name,
                     pl_suggest(name, names, count).text);
        return pl_resolver_blame(resolver, PL_KEY_COARSE);
    }
    resolver->settings->coarse.strategy = pl_strategy_at(index);
    resolver->settings->text[PL_KEY_COARSE] = names[index];
    return true;
}

bool pl_resolve_strategy(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    if (!choose(resolver)) {
        return false;
    }
    const struct pl_key *key = key_for(resolver, PL_OBJECT_SCHEME);
    if (key == NULL) {
        return true;
    }
    const size_t id = pl_key_find(key->name);
    const struct pl_node *node = resolver->given[id];
    const char *name;
    if (!pl_resolve_text(resolver, id, &name)) {
        return false;
    }
    settings->text[id] = resolver->scheme->name;
    resolver->file_identity[id] = resolver->file_identity[PL_KEY_SCHEME];
    if (node == NULL || (pl_name_equal(name, "custom") && resolver->used[PL_KEY_TABLEAU])) {
        return true;
    }
    PL_REQUIRE_AT(!pl_name_equal(name, "custom"), node, resolver->error,
                  "%s must be a plugin; 'pintlab plugin new' makes one from a tableau", key->name);
    const struct pl_item *item = pl_catalog_plugin(resolver->catalog, node, resolver->error);
    if (item == NULL) {
        resolver->error->key = NULL;
        return pl_node_blame(node, key->name, resolver->error);
    }
    settings->text[id] = item->name;
    if (resolver->scheme->path == NULL || strcmp(item->path, resolver->scheme->path) != 0) {
        resolver->coarse_scheme = item;
        settings->coarse.scheme = item->scheme;
        pl_resolver_add_plugin(resolver, id, item);
    }
    return true;
}

static bool read_offsets(struct pl_resolver *resolver, const struct pl_node *list,
                         struct pl_offsets *offsets, const char **text)
{
    struct pl_error *error = resolver->error;
    struct pl_arena **arena = &resolver->settings->arena;
    if (!pl_node_check_list(list, "a part of pattern", true, error)) {
        return false;
    }
    double *sorted = pl_arena_allocate(arena, list->count, sizeof *sorted, error);
    ptrdiff_t *values = pl_arena_allocate(arena, list->count, sizeof *values, error);
    if (sorted == NULL || values == NULL) {
        return false;
    }
    for (size_t i = 0; i < list->count; i++) {
        if (!pl_node_offset(list->items[i], "pattern", &resolver->evaluator, &values[i], error)) {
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
    *text = pl_numbers_text(resolver, sorted, list->count);
    return *text != NULL;
}

static bool read_own_pattern(struct pl_resolver *resolver, size_t id, const struct pl_node *node)
{
    static const char *const parts[] = {"explicit", "implicit"};
    struct pl_settings *settings = resolver->settings;
    struct pl_pattern *pattern = &settings->coarse.pattern;
    const struct pl_node *explicit_part = pl_node_find(node, parts[0]);
    const struct pl_node *implicit_part = pl_node_find(node, parts[1]);
    if (!pl_node_check_keys(node, "pattern", parts, PL_COUNT(parts), resolver->error)) {
        return false;
    }
    PL_REQUIRE_AT(explicit_part != NULL, node, resolver->error,
                  "pattern needs its explicit offsets, as in {explicit: [-2, -1, 0]}");
    const bool implicit =
        implicit_part != NULL && (implicit_part->kind != PL_NODE_LIST || implicit_part->count > 0);
    const char *texts[] = {"", ""};
    if (!read_offsets(resolver, explicit_part, &pattern->explicit_offsets, &texts[0]) ||
        (implicit &&
         !read_offsets(resolver, implicit_part, &pattern->implicit_offsets, &texts[1]))) {
        return false;
    }
    pattern->kind = PL_PATTERN_OFFSETS;
    settings->text[id] = pl_arena_format(&settings->arena, resolver->error, "{explicit: %s%s%s}",
                                         texts[0], implicit ? ", implicit: " : "", texts[1]);
    return settings->text[id] != NULL;
}

static bool read_pattern(struct pl_resolver *resolver, size_t id)
{
    const struct pl_node node = pl_resolve_node(resolver, id);
    struct pl_pattern *pattern = &resolver->settings->coarse.pattern;
    if (node.kind == PL_NODE_MAPPING) {
        return read_own_pattern(resolver, id, &node);
    }
    PL_REQUIRE_AT(node.kind == PL_NODE_SCALAR && strspn(node.text, "-0123456789") == 0, &node,
                  resolver->error, "pattern takes its offsets as in {explicit: [-2, -1, 0]}");
    size_t kind;
    if (!pl_resolve_choice(resolver, id, &kind)) {
        return false;
    }
    pattern->kind = (enum pl_pattern_kind)kind;
    return true;
}

/* An operator may be tried on another grid, but with another m it stands for another step. */
static bool check_file(struct pl_resolver *resolver, const struct pl_node *node,
                       const struct pl_item *item)
{
    struct pl_settings *settings = resolver->settings;
    const struct pl_operators *file = item->file;
    for (size_t l = 0; l + 1 < settings->timeline.levels && l + 1 < file->count; l++) {
        PL_REQUIRE_AT(
            file->m[l] == 0 || file->m[l] == settings->timeline.m[l], node, resolver->error,
            "coarse_file: level %zu of '%s' was made for m = %zu, not %zu; set m to match", l + 1,
            item->path, file->m[l], settings->timeline.m[l]);
    }
    if (file->grid.dimensions > 0 &&
        file->grid.axes[0].size != settings->problem.grid.axes[0].size) {
        pl_messages_add(&settings->messages, (struct pl_message){.code = "other-nx"},
                        "The operators of coarse_file were made for nx = %zu.",
                        file->grid.axes[0].size);
    }
    return true;
}

static bool read_file(struct pl_resolver *resolver, size_t id)
{
    struct pl_settings *settings = resolver->settings;
    const struct pl_node *node = resolver->given[id];
    const char *path;
    if (!pl_resolve_text(resolver, id, &path)) {
        return false;
    }
    const struct pl_item *item = pl_catalog_operator_file(resolver->catalog, node, resolver->error);
    if (item == NULL) {
        return pl_node_blame(node, pl_key_at(id)->name, resolver->error);
    }
    settings->coarse.file_count = item->file->count - 1;
    settings->coarse.file_operators = item->file->levels + 1;
    pl_resolver_add_file(resolver, id, item->path);
    return check_file(resolver, node, item);
}

static bool read_value(struct pl_resolver *resolver, size_t id, struct pl_key_value *value)
{
    const struct pl_key *key = pl_key_at(id);
    if (key->object != PL_OBJECT_NONE) { /* a scheme is loaded already, for its options */
        return key->object == PL_OBJECT_SCHEME ||
               (key->object == PL_OBJECT_PATTERN ? read_pattern : read_file)(resolver, id);
    }
    if (key->kind == PL_KIND_NUMBER) {
        return pl_resolve_real(resolver, id, &value->number);
    }
    if (key->kind == PL_KIND_CHOICE) {
        size_t index = 0;
        const bool ok = pl_resolve_choice(resolver, id, &index);
        value->number = (double)index;
        return ok;
    }
    return (key->kind == PL_KIND_FORMULA ? pl_resolve_formula : pl_resolve_text)(resolver, id,
                                                                                 &value->text);
}

bool pl_resolve_coarse_options(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    const struct pl_key *const *keys = settings->coarse.strategy->keys;
    for (size_t i = 0; keys[i] != NULL; i++) {
        const struct pl_key *key = keys[i];
        const size_t id = pl_key_find(key->name);
        const size_t asker =
            key->only_with != NULL ? pl_key_find(key->only_with->name) : PL_KEY_COARSE;
        if (key->only_with == NULL || strcmp(settings->text[asker], key->only_word) == 0) {
            PL_REQUIRE_AT(resolver->given[id] != NULL || key->missing == NULL,
                          resolver->given[asker], resolver->error, "%s", key->missing);
            if (!read_value(resolver, id, &settings->coarse.values[i])) {
                return false;
            }
        }
        settings->coarse.values[i].text = settings->text[id];
    }
    return true;
}
