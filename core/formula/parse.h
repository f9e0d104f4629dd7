/* Text to tree. */
#ifndef PINTLAB_FORMULA_PARSE_H
#define PINTLAB_FORMULA_PARSE_H

#include "formula/tree.h"

/* The tree has the operations as they are written: at most PL_MAX_TOKENS nodes, each used once, and
 * the whole formula last. Fails as pl_expression_create does, and then leaves the tree empty. */
bool pl_parse(const char *text, const char *const *names, size_t count, struct pl_tree *tree,
              struct pl_error *error);

#endif
