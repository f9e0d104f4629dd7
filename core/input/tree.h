/* From events to nodes. */
#ifndef PINTLAB_INPUT_TREE_H
#define PINTLAB_INPUT_TREE_H

#include "input/arena.h"
#include "input/events.h"

/* Reads the stream's one document. `root` is NULL if it has none. */
bool pl_tree_build(struct pl_events *events, size_t max_bytes, struct pl_arena **arena,
                   const struct pl_node **root, struct pl_error *error);

#endif
