#include "formula/tree.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

bool pl_tree_append(struct pl_tree *tree, struct pl_tree_node node, struct pl_error *error)
{
    if (tree->count == tree->capacity) {
        const size_t capacity = 2 * tree->capacity + 16;
        struct pl_tree_node *nodes = pl_allocate_unset(capacity, sizeof *nodes, error);
        if (nodes == NULL) {
            return false;
        }
        if (tree->count > 0) {
            memcpy(nodes, tree->nodes, tree->count * sizeof *nodes);
        }
        free(tree->nodes);
        tree->nodes = nodes;
        tree->capacity = capacity;
    }
    tree->nodes[tree->count++] = node;
    return true;
}

/* Both branches of ?: are evaluated. No operation traps, so the one not taken does no harm. */
void pl_tree_evaluate(const struct pl_tree *tree, enum pl_dependence known, const double *variables,
                      double *values)
{
    values[0] = 0; /* read in place of the operands that an operation does not take */
    for (size_t i = 0; i < tree->count; i++) {
        const struct pl_tree_node *node = &tree->nodes[i];
        if ((node->dependence | known) != known) {
            continue;
        }
        if (node->operation == PL_LITERAL) {
            values[i] = node->value;
        } else if (node->operation == PL_VARIABLE) {
            values[i] = variables[node->variable];
        } else {
            values[i] = pl_operation_apply(node->operation, values[node->operands[0]],
                                           values[node->operands[1]], values[node->operands[2]]);
        }
    }
}

bool pl_tree_prune(struct pl_tree *tree, size_t *roots, size_t count, struct pl_error *error)
{
    struct {
        bool is_needed;
        size_t index;
    } *fates = pl_allocate(tree->count, sizeof *fates, error);
    if (fates == NULL) {
        return false;
    }
    for (size_t r = 0; r < count; r++) {
        fates[roots[r]].is_needed = true;
    }
    for (size_t i = tree->count; i-- > 0;) {
        for (size_t k = 0; k < pl_operand_count(tree->nodes[i].operation); k++) {
            fates[tree->nodes[i].operands[k]].is_needed |= fates[i].is_needed;
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < tree->count; i++) {
        struct pl_tree_node node = tree->nodes[i];
        if (fates[i].is_needed) {
            for (size_t k = 0; k < pl_operand_count(node.operation); k++) {
                node.operands[k] = fates[node.operands[k]].index;
            }
            fates[i].index = kept;
            tree->nodes[kept++] = node;
        }
    }
    tree->count = kept;
    for (size_t r = 0; r < count; r++) {
        roots[r] = fates[roots[r]].index;
    }
    free(fates);
    return true;
}
