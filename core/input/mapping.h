/* A mapping's keys: none twice, and merge keys replaced by what they bring in. */
#ifndef PINTLAB_INPUT_MAPPING_H
#define PINTLAB_INPUT_MAPPING_H

#include "input/arena.h"
#include "input/node.h"

bool pl_mapping_settle(struct pl_node *mapping, struct pl_arena **arena, struct pl_error *error);

/* Fails on `second`, which repeats the key `first`. */
bool pl_key_given_twice(const struct pl_node *first, const struct pl_node *second,
                        struct pl_error *error);

#endif
