/* Butcher's order conditions: b . w(t) = 1 / gamma(t) for each rooted tree t. Grafting a tree v
 * onto the root of a tree u multiplies w(u), entry by entry, by A w(v). */
#include "check/checks.h"

#include "base/memory.h"
#include "scheme/runge_kutta.h"

#include <math.h>
#include <stdlib.h>

enum { HIGHEST_ORDER = 10, TREES = 1205 /* of up to that many nodes */ };

struct tree {
    size_t nodes;
    size_t last_graft; /* grafting in rising order makes each tree once */
    double gamma;
    double w[PINTLAB_MAX_STAGES];
    char formula[5 * HIGHEST_ORDER];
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

/* Lists the trees of up to `order` nodes, by size. */
static size_t grow(const struct pintlab_tableau *tableau, size_t order, struct tree *trees)
{
    trees[0] = (struct tree){.nodes = 1, .gamma = 1};
    for (size_t i = 0; i < tableau->stages; i++) {
        trees[0].w[i] = 1;
    }
    size_t count = 1;
    for (size_t nodes = 2; nodes <= order; nodes++) {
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

static bool holds(const struct pintlab_tableau *tableau, const struct tree *tree,
                  struct pl_error *finding)
{
    double sum = 0;
    for (size_t i = 0; i < tableau->stages; i++) {
        sum += tableau->b[i] * tree->w[i];
    }
    PL_REQUIRE(
        fabs(sum * tree->gamma - 1) <= 1e-8, finding,
        "order %zu needs sum(b%s) = %s%.0f%s, but it is %.12g; mend .stages, .a and .b (in C, "
        "1/2 is 0: write 1.0/2)%s",
        tree->nodes, tree->formula, tree->nodes > 1 ? "1/" : "", tree->gamma,
        tree->nodes > 1 ? ", with c the row sums of A" : "", sum,
        tree->nodes > 1 ? ", or lower .order" : "");
    return true;
}

enum pl_check_result pl_check_tableau(const struct pl_subject *subject, struct pl_error *finding)
{
    if (pl_descriptor_form(pl_scheme_descriptor(subject->scheme)) != PL_FORM_TABLEAU) {
        return PL_RESULT(PL_SKIPPED, finding, "it has none");
    }
    const struct pl_problem problem = pl_subject_problem(subject, subject->nx, 64);
    const size_t declared = pl_subject_order(subject);
    const size_t order = declared < HIGHEST_ORDER ? declared : HIGHEST_ORDER;
    struct pl_runge_kutta method;
    struct tree *trees = pl_allocate(TREES, sizeof *trees, finding);
    bool ok = trees != NULL && pl_runge_kutta_describe(pl_scheme_descriptor(subject->scheme),
                                                       &problem, &method, finding);
    const size_t count = ok ? grow(&method.tableau, order, trees) : 0;
    for (size_t i = 0; ok && i < count; i++) {
        ok = holds(&method.tableau, &trees[i], finding);
    }
    free(trees);
    return ok ? PL_RESULT(PL_PASSED, finding, "the conditions for order %zu hold (%zu in all)",
                          order, count)
              : PL_FAILED;
}
