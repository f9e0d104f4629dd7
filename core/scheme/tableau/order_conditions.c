/* Butcher's order conditions: b . w(t) = 1 / gamma(t) for each rooted tree t. Grafting a tree v
 * onto the root of a tree u multiplies w(u), entry by entry, by A w(v). */
#include "scheme/tableau/runge_kutta.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum { TREES = 1205 /* of up to PL_HIGHEST_ORDER nodes */ };

struct tree {
    size_t nodes;
    size_t last_graft; /* grafting in rising order makes each tree once */
    double gamma;
    double w[PINTLAB_MAX_STAGES];
    char formula[5 * PL_HIGHEST_ORDER];
};

static struct tree graft(const struct pintlab_tableau *tableau, const struct tree *u,
                         const struct tree *v, size_t index)
{
    struct tree tree = {.nodes = u->nodes + v->nodes, .last_graft = index};
    tree.gamma = u->gamma * v->gamma * (double)tree.nodes / (double)u->nodes;
    for (size_t i = 0; i < tableau->stages; i++) {
        for (size_t j = 0; j < tableau->stages; j++) {
            tree.w[i] += u->w[i] * tableau->a[i][j] * v->w[j];
        }
    }
    const bool is_leaf = v->nodes == 1;
    const int length = snprintf(tree.formula, sizeof tree.formula, "%s %s%s%s", u->formula,
                                is_leaf ? "c" : "A(", v->formula + !is_leaf, is_leaf ? "" : ")");
    tree.formula[length < 0 ? 0 : sizeof tree.formula - 1] = '\0';
    return tree;
}

/* Lists the trees of up to PL_HIGHEST_ORDER nodes, by size. */
static size_t grow(const struct pintlab_tableau *tableau, struct tree *trees)
{
    trees[0] = (struct tree){.nodes = 1, .gamma = 1};
    for (size_t i = 0; i < tableau->stages; i++) {
        trees[0].w[i] = 1;
    }
    size_t count = 1;
    for (size_t nodes = 2; nodes <= PL_HIGHEST_ORDER; nodes++) {
        const size_t smaller = count;
        for (size_t u = 0; u < smaller; u++) {
            for (size_t v = trees[u].last_graft; v < smaller; v++) {
                if (trees[u].nodes + trees[v].nodes == nodes) {
                    trees[count++] = graft(tableau, &trees[u], &trees[v], v);
                }
            }
        }
    }
    return count;
}

bool pl_tableau_order(const struct pintlab_tableau *tableau, double tolerance,
                      struct pl_tableau_order *result, struct pl_error *error)
{
    struct tree *trees = pl_allocate(TREES, sizeof *trees, error);
    if (trees == NULL) {
        return false;
    }
    *result = (struct pl_tableau_order){.order = PL_HIGHEST_ORDER};
    const size_t count = grow(tableau, trees);
    for (const struct tree *tree = trees; tree < trees + count; tree++) {
        double sum = 0;
        for (size_t i = 0; i < tableau->stages; i++) {
            sum += tableau->b[i] * tree->w[i];
        }
        if (!(fabs(sum * tree->gamma - 1) <= tolerance)) {
            result->order = tree->nodes - 1;
            snprintf(result->obstacle, sizeof result->obstacle,
                     "order %zu needs sum(b%s) = %s%.0f%s, but it is %.12g", tree->nodes,
                     tree->formula, tree->nodes > 1 ? "1/" : "", tree->gamma,
                     tree->nodes > 1 ? ", with c the row sums of A" : "", sum);
            break;
        }
    }
    while (result->conditions < count && trees[result->conditions].nodes <= result->order) {
        result->conditions++;
    }
    free(trees);
    return true;
}
