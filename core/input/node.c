#include "input/node.h"

#include "base/names.h"

#include <string.h>

const struct pl_node *pl_node_find(const struct pl_node *mapping, const char *key)
{
    for (size_t i = 0; mapping->kind == PL_NODE_MAPPING && i < mapping->count; i++) {
        if (pl_name_equal(mapping->keys[i]->text, key)) {
            return mapping->items[i];
        }
    }
    return NULL;
}

struct pl_items pl_node_items(const struct pl_node *const *node)
{
    if (*node != NULL && (*node)->kind == PL_NODE_LIST) {
        return (struct pl_items){(*node)->count, (*node)->items};
    }
    return (struct pl_items){*node != NULL, node};
}

bool pl_node_is_null(const struct pl_node *node)
{
    const char *text = node->text;
    return node->plain &&
           (text[0] == '\0' || strcmp(text, "~") == 0 || pl_name_equal(text, "null"));
}

bool pl_node_unknown_key(const struct pl_node *key, const char *const *names, size_t count,
                         struct pl_error *error)
{
    return PL_FAIL_AT(key, error, "unknown key '%.100s'; %s", key->text,
                      pl_suggest(key->text, names, count).text);
}

bool pl_node_check_keys(const struct pl_node *node, const char *what, const char *const *names,
                        size_t count, struct pl_error *error)
{
    PL_REQUIRE_AT(node->kind == PL_NODE_MAPPING, node, error,
                  "%s must be a mapping, such as {%s: ...}", what, names[0]);
    for (size_t i = 0; i < node->count; i++) {
        if (pl_name_find(node->keys[i]->text, names, count) == count) {
            return pl_node_unknown_key(node->keys[i], names, count, error);
        }
    }
    return true;
}

bool pl_place_blame(const struct pl_place *place, struct pl_error *error)
{
    if (place->line > 0) {
        pl_error_prefix(error, "%s:%u:%u: ", place->source, place->line, place->column);
    } else {
        pl_error_prefix(error, "%s: ", place->source);
    }
    return false;
}
