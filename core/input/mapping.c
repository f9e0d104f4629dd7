#include "input/mapping.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "base/names.h"

#include <stdlib.h>
#include <string.h>

struct entry {
    const struct pl_node *key, *value;
    size_t position;
    bool merged;
};

static bool is_merge_key(const struct pl_node *key)
{
    return key->plain && strcmp(key->text, "<<") == 0;
}

static int by_position(const void *a, const void *b)
{
    const struct entry *x = a;
    const struct entry *y = b;
    return pl_compare_sizes(x->position, y->position);
}

/* Of equal keys, the one that counts comes first: the mapping's own, then the first merged. */
static int by_name(const void *a, const void *b)
{
    const struct entry *x = a;
    const struct entry *y = b;
    const int sign = pl_name_compare(x->key->text, y->key->text);
    if (sign != 0) {
        return sign;
    }
    return x->merged != y->merged ? x->merged - y->merged : by_position(a, b);
}

/* Counts the entries with those merged in, and stores them unless `entries` is NULL. */
static bool gather(const struct pl_node *mapping, struct entry *entries, size_t *count,
                   struct pl_error *error)
{
    *count = 0;
    for (size_t i = 0; i < mapping->count; i++) {
        const struct pl_node own = {PL_NODE_MAPPING, .count = 1, .items = &mapping->items[i],
                                    .keys = &mapping->keys[i]};
        const bool merged = is_merge_key(mapping->keys[i]);
        const struct pl_node *value = merged ? mapping->items[i] : &own;
        const struct pl_items sources = pl_node_items(&value);
        for (size_t s = 0; s < sources.count; s++) {
            const struct pl_node *source = sources.nodes[s];
            PL_REQUIRE_AT(source->kind == PL_NODE_MAPPING, mapping->keys[i], error,
                          "'<<' merges mappings; write <<: *name, with &name on a mapping");
            for (size_t k = 0; entries != NULL && k < source->count; k++) {
                entries[*count + k] =
                    (struct entry){source->keys[k], source->items[k], *count + k, merged};
            }
            *count += source->count;
        }
    }
    return true;
}

bool pl_key_given_twice(const struct pl_node *first, const struct pl_node *second,
                        struct pl_error *error)
{
    char where[32] = "";
    if (first->place.line > 0) {
        snprintf(where, sizeof where, ", first on line %u", first->place.line);
    }
    return PL_FAIL_AT(second, error, "the key '%.100s' is given twice%s; keep one of them",
                      second->text, where);
}

/* Of entries with equal keys, keeps the one that takes precedence. The kept entries stay as they
 * were written. */
static bool sift(struct entry *entries, size_t *count, struct pl_error *error)
{
    qsort(entries, *count, sizeof *entries, by_name);
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++) {
        if (kept == 0 || !pl_name_equal(entries[kept - 1].key->text, entries[i].key->text)) {
            entries[kept++] = entries[i];
        } else if (!entries[i].merged) {
            return pl_key_given_twice(entries[kept - 1].key, entries[i].key, error);
        }
    }
    *count = kept;
    qsort(entries, kept, sizeof *entries, by_position);
    return true;
}

bool pl_mapping_settle(struct pl_node *mapping, struct pl_arena **arena, struct pl_error *error)
{
    size_t count;
    if (!gather(mapping, NULL, &count, error)) {
        return false;
    }
    struct entry *entries = pl_allocate(count, sizeof *entries, error);
    const struct pl_node **nodes = NULL;
    if (entries != NULL && gather(mapping, entries, &count, error) &&
        sift(entries, &count, error)) {
        nodes = pl_arena_allocate(arena, 2 * count, sizeof(const struct pl_node *), error);
    }
    if (nodes != NULL) {
        for (size_t i = 0; i < count; i++) {
            nodes[i] = entries[i].key;
            nodes[count + i] = entries[i].value;
        }
        mapping->count = count;
        mapping->keys = nodes;
        mapping->items = nodes + count;
    }
    free(entries);
    return nodes != NULL;
}
