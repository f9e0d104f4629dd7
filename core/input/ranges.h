/* range, linspace, logspace and geomspace, with Python's and NumPy's meanings. */
#ifndef PINTLAB_INPUT_RANGES_H
#define PINTLAB_INPUT_RANGES_H

#include "input/arena.h"
#include "input/node.h"

enum { PL_MAX_RANGE_BYTES = 1 << 28 }; /* the usual `room` */

/* The node with a list in place of each scalar in it that holds a range: 2^range(3) becomes
 * [2^0, 2^1, 2^2]. That is `node` itself if it has none, and NULL on failure. The bytes that the
 * lists take of the arena are taken off `room`. `what` names the node in messages. */
const struct pl_node *pl_ranges_expand(const struct pl_node *node, const char *what, size_t *room,
                                       struct pl_arena **arena, struct pl_error *error);

#endif
