/* Rewrites a formula so that little work is left for each point, and its values stay within
 * rounding. What decides the side of a jump, as in x - t > 0 or floor(x*t), keeps every bit. */
#ifndef PINTLAB_FORMULA_REGROUP_H
#define PINTLAB_FORMULA_REGROUP_H

#include "formula/terms.h"

struct pl_regrouped {
    struct pl_tree tree;
    /* If this is not 0, the formula is the sum over i < product_count of the node roots[1 + 2 i],
     * in space or the literal 1, times the node roots[2 + 2 i], in time or constant. */
    size_t product_count;
    size_t roots[1 + 2 * PL_MAX_TERMS]; /* the first is the whole formula */
};

/* The last of the names is the time, and the others are space. With `separate`, what depends on
 * only one of the two is gathered; where that overflows, the value may be NaN or infinite though
 * the formula's is not. Without it, every variable counts as PL_MIXED, and the order of operations
 * stays. The caller frees result->tree.nodes, even where this fails. */
bool pl_regroup(const char *text, const char *const *names, size_t count, bool separate,
                struct pl_regrouped *result, struct pl_error *error);

#endif
