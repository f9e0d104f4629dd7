/* The values in a YAML document. */
#ifndef PINTLAB_INPUT_NODE_H
#define PINTLAB_INPUT_NODE_H

#include "base/error.h"

#include <stddef.h>
#include <stdio.h>

struct pl_place {
    const char *source;
    unsigned line, column; /* from 1; line 0 where the source has no lines */
};

enum pl_node_kind { PL_NODE_SCALAR, PL_NODE_LIST, PL_NODE_MAPPING };

struct pl_node {
    enum pl_node_kind kind;
    bool plain;   /* a scalar without quotes */
    bool tight;   /* it follows a comma with a digit on either side, as in 0,5 */
    bool aliased; /* an alias stands for it somewhere */
    struct pl_place place;
    const char *text;                   /* of a scalar, in UTF-8; otherwise "" */
    size_t count;                       /* of a list's items, or a mapping's entries */
    const struct pl_node *const *items; /* or a mapping's values */
    const struct pl_node *const *keys;  /* a mapping's: scalars, no two alike */
};

/* A mapping's value, whatever the key's letter case; NULL if it has none, or is no mapping. */
const struct pl_node *pl_node_find(const struct pl_node *mapping, const char *key);

/* A list's items; or a single value, as a list of one. NULL has none. */
struct pl_items {
    size_t count;
    const struct pl_node *const *nodes;
};
struct pl_items pl_node_items(const struct pl_node *const *node);

/* Whether it is YAML's "no value": nothing at all, ~ or null. */
bool pl_node_is_null(const struct pl_node *node);

/* Fails unless this is a mapping whose keys are all among `names`. `what` names it in messages. */
bool pl_node_check_keys(const struct pl_node *node, const char *what, const char *const *names,
                        size_t count, struct pl_error *error);

/* Fails on a key that is not among `names`, and suggests the nearest name. */
bool pl_node_unknown_key(const struct pl_node *key, const char *const *names, size_t count,
                         struct pl_error *error);

/* Puts "file:line:column: " in front of the message. Returns false. */
bool pl_place_blame(const struct pl_place *place, struct pl_error *error);

#define PL_FAIL_AT(node, error, ...)                                                               \
    (pl_error_set(error, (const char *)0, __VA_ARGS__), pl_place_blame(&(node)->place, error),     \
     false)
#define PL_REQUIRE_AT(condition, node, error, ...)                                                 \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            return PL_FAIL_AT(node, error, __VA_ARGS__);                                           \
        }                                                                                          \
    } while (0)

/* YAML on one line that reads back as the same value, or as the same text whatever that holds. */
void pl_node_write(FILE *stream, const struct pl_node *node);
void pl_scalar_write(FILE *stream, const char *text);

#endif
