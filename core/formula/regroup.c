#include "formula/regroup.h"

#include "base/memory.h"
#include "formula/parse.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_POWER = 16 };     /* whole powers up to this one become products */
enum { MOST_EXPONENT = 300 }; /* exp(a) exp(b) stays in range while |a| and |b| are below this */

/* How far a node may be rewritten. Each allows what those before it allow. */
enum freedom {
    KEEP_BITS,
    KEEP_ORDER,       /* vector functions, and whole powers as products */
    REORDER_PRODUCTS, /* the error is small beside the value */
    REORDER_SUMS      /* and addition theorems: the error is small only beside the terms */
};

/* What is known of a node of the formula as it is written. */
struct part {
    enum pl_dependence dependence;
    double value;  /* of a constant */
    bool has_pole; /* it may grow without bound at a place that moves, as 1/(x - t) does */
    enum freedom freedom;
    struct pl_terms sum; /* its value in the new tree */
};

/* n where the node is a^n with a small whole n; or else 0. */
static int whole_power(const struct pl_tree_node *node, const struct part *parts)
{
    const struct part *exponent = &parts[node->operands[1]];
    return node->operation == PL_POW && exponent->dependence == PL_CONSTANT &&
                   fabs(exponent->value) <= MOST_POWER && exponent->value == rint(exponent->value)
               ? (int)exponent->value
               : 0;
}

/* From the leaves up: all of each part but its freedom and its sum. */
static void describe(const struct pl_tree *written, size_t time, bool separate, struct part *parts)
{
    for (size_t i = 0; i < written->count; i++) {
        const struct pl_tree_node *node = &written->nodes[i];
        const size_t *operands = node->operands;
        struct part *part = &parts[i];
        for (size_t k = 0; k < pl_operand_count(node->operation); k++) {
            part->dependence |= parts[operands[k]].dependence;
            part->has_pole |= parts[operands[k]].has_pole;
        }
        if (node->operation == PL_LITERAL) {
            part->value = node->value;
        } else if (node->operation == PL_VARIABLE) {
            const enum pl_dependence own = node->variable == time ? PL_TIME : PL_SPACE;
            part->dependence = separate ? own : PL_MIXED;
        } else if (part->dependence == PL_CONSTANT) {
            part->value = pl_operation_apply(node->operation, parts[operands[0]].value,
                                             parts[operands[1]].value, parts[operands[2]].value);
        } else if (node->operation == PL_DIVIDE) {
            part->has_pole |= parts[operands[1]].dependence == PL_MIXED;
        } else if (node->operation == PL_TAN ||
                   (node->operation == PL_POW && whole_power(node, parts) <= 0)) {
            part->has_pole |= part->dependence == PL_MIXED;
        }
    }
}

/* The most freedom that node i can give its operand k. A pole would magnify the error of a factor
 * that vanishes there, as in sin(x - t)/(x - t), and so would a root or a steep function. */
static enum freedom freedom_under(const struct pl_tree *written, const struct part *parts, size_t i,
                                  size_t k)
{
    const enum pl_operation operation = written->nodes[i].operation;
    if (pl_operation_jumps(operation, k)) {
        return KEEP_BITS;
    }
    if (operation == PL_POW && k == 1) {
        return KEEP_ORDER; /* with a negative base, it matters whether the exponent is whole */
    }
    switch (operation) {
    case PL_MULTIPLY:
    case PL_DIVIDE:
    case PL_POW:
        return parts[i].has_pole ? REORDER_PRODUCTS : REORDER_SUMS;
    case PL_ADD:
    case PL_SUBTRACT:
    case PL_NEGATE:
    case PL_CHOOSE:
    case PL_MIN:
    case PL_MAX:
    case PL_ABS:
    case PL_SIN:
    case PL_COS:
    case PL_EXP:
        return REORDER_SUMS;
    default:
        return REORDER_PRODUCTS;
    }
}

/* From the root down. What is not mixed is computed seldom, so it may as well keep its bits. */
static void grant_freedom(const struct pl_tree *written, enum freedom whole, struct part *parts)
{
    parts[written->count - 1].freedom = whole;
    for (size_t i = written->count; i-- > 0;) {
        if (parts[i].dependence != PL_MIXED) {
            parts[i].freedom = KEEP_BITS;
        }
        for (size_t k = 0; k < pl_operand_count(written->nodes[i].operation); k++) {
            const enum freedom most = freedom_under(written, parts, i, k);
            parts[written->nodes[i].operands[k]].freedom =
                most < parts[i].freedom ? most : parts[i].freedom;
        }
    }
}

static struct pl_terms only(struct pl_term term)
{
    return (struct pl_terms){1, {term}};
}

static struct pl_term as_term(struct pl_builder *builder, const struct pl_terms *sum)
{
    return sum->count == 1 ? sum->terms[0] : pl_term_of(builder, pl_terms_join(builder, sum));
}

/* a + sign b */
static struct pl_terms add(struct pl_builder *builder, struct pl_terms a, double sign,
                           const struct pl_terms *b)
{
    for (size_t i = 0; i < b->count; i++) {
        struct pl_term term = b->terms[i];
        term.coefficient *= sign;
        pl_terms_add(builder, &a, term);
    }
    return a;
}

/* a * b or a / b. Two sums are never multiplied out, since (x - t)^2 would cancel badly. */
static struct pl_terms multiply(struct pl_builder *builder, enum pl_operation operation,
                                const struct pl_terms *a, const struct pl_terms *b)
{
    if (operation == PL_MULTIPLY && a->count == 1 && b->count > 1) {
        return multiply(builder, operation, b, a);
    }
    const struct pl_term factor = as_term(builder, b);
    struct pl_terms product =
        factor.mixed == PL_ONE && pl_terms_are_separable(a) ? *a : only(as_term(builder, a));
    for (size_t i = 0; i < product.count; i++) {
        product.terms[i] = pl_term_combine(builder, operation, product.terms[i], factor);
    }
    return product;
}

/* base^n by squaring, for n other than 0. */
static struct pl_term raise_to(struct pl_builder *builder, struct pl_term base, int n)
{
    if (n < 0) {
        return pl_term_combine(builder, PL_DIVIDE, pl_term_of(builder, PL_ONE),
                               raise_to(builder, base, -n));
    }
    if (n == 1) {
        return base;
    }
    const struct pl_term half = raise_to(builder, base, n / 2);
    const struct pl_term square = pl_term_combine(builder, PL_MULTIPLY, half, half);
    return n % 2 == 0 ? square : pl_term_combine(builder, PL_MULTIPLY, square, base);
}

/* Whether the sum is a + b with a in space and b in time; if so, gives their nodes. */
static bool split_sum(struct pl_builder *builder, const struct pl_terms *sum, size_t *a, size_t *b)
{
    if (sum->count != 2 || !pl_terms_are_separable(sum)) {
        return false;
    }
    const size_t first = sum->terms[0].time == PL_ONE ? 0 : 1;
    const struct pl_terms in_space = only(sum->terms[first]), in_time = only(sum->terms[1 - first]);
    if (in_space.terms[0].time != PL_ONE || in_time.terms[0].space != PL_ONE) {
        return false;
    }
    *a = pl_terms_join(builder, &in_space);
    *b = pl_terms_join(builder, &in_time);
    return true;
}

/* exp(a); or NaN where its product with another might overflow or underflow. */
static size_t guarded_exp(struct pl_builder *builder, size_t a)
{
    const size_t limit = pl_build_literal(builder, MOST_EXPONENT);
    struct pl_tree_node choice = {.operation = PL_CHOOSE};
    choice.operands[0] = pl_build(builder, PL_LESS, pl_build(builder, PL_ABS, a, 0), limit);
    choice.operands[1] = pl_build(builder, PL_EXP, a, 0);
    choice.operands[2] = pl_build_literal(builder, NAN);
    return pl_build_node(builder, choice);
}

/* sin, cos or exp of a + b, by its addition theorem. */
static struct pl_terms expand(struct pl_builder *builder, enum pl_operation operation, size_t a,
                              size_t b)
{
    if (operation == PL_EXP) {
        const size_t exp_a = guarded_exp(builder, a), exp_b = guarded_exp(builder, b);
        return only((struct pl_term){1, exp_a, exp_b, PL_ONE});
    }
    const size_t sin_a = pl_build(builder, PL_SIN, a, 0), cos_a = pl_build(builder, PL_COS, a, 0);
    const size_t sin_b = pl_build(builder, PL_SIN, b, 0), cos_b = pl_build(builder, PL_COS, b, 0);
    return operation == PL_SIN
               ? (struct pl_terms){2, {{1, sin_a, cos_b, PL_ONE}, {1, cos_a, sin_b, PL_ONE}}}
               : (struct pl_terms){2, {{1, cos_a, cos_b, PL_ONE}, {-1, sin_a, sin_b, PL_ONE}}};
}

/* The sum of a node, from those of its operands. */
static struct pl_terms rewrite(struct pl_builder *builder, struct pl_tree_node node,
                               const struct part *part, const struct part *parts)
{
    const enum pl_operation operation = node.operation;
    const struct pl_terms *a = &parts[node.operands[0]].sum, *b = &parts[node.operands[1]].sum;
    size_t in_space, in_time;
    if (part->freedom >= KEEP_ORDER && whole_power(&node, parts) != 0) {
        return only(raise_to(builder, as_term(builder, a), whole_power(&node, parts)));
    }
    if (part->freedom >= REORDER_PRODUCTS && operation == PL_NEGATE) {
        return add(builder, (struct pl_terms){0}, -1, a);
    }
    if (part->freedom >= REORDER_PRODUCTS && (operation == PL_MULTIPLY || operation == PL_DIVIDE)) {
        return multiply(builder, operation, a, b);
    }
    if (part->freedom == REORDER_SUMS && (operation == PL_ADD || operation == PL_SUBTRACT)) {
        return add(builder, *a, operation == PL_ADD ? 1 : -1, b);
    }
    if (part->freedom == REORDER_SUMS &&
        (operation == PL_SIN || operation == PL_COS || operation == PL_EXP) &&
        split_sum(builder, a, &in_space, &in_time)) {
        return expand(builder, operation, in_space, in_time);
    }
    for (size_t k = 0; k < pl_operand_count(operation); k++) {
        node.operands[k] = pl_terms_join(builder, &parts[node.operands[k]].sum);
    }
    node.dependence = part->dependence;
    node.keeps_bits = part->freedom == KEEP_BITS && part->dependence == PL_MIXED &&
                      !pl_operation_is_exact(operation);
    return only(pl_term_of(builder, pl_build_node(builder, node)));
}

static bool build(const struct pl_tree *written, struct part *parts, struct pl_regrouped *result,
                  struct pl_error *error)
{
    struct pl_builder builder = {.error = error};
    pl_build_literal(&builder, 1);
    for (size_t i = 0; i < written->count; i++) {
        parts[i].sum = rewrite(&builder, written->nodes[i], &parts[i], parts);
    }
    const struct pl_terms *whole = &parts[written->count - 1].sum;
    result->roots[0] = pl_terms_join(&builder, whole);
    result->product_count = pl_terms_are_separable(whole) ? whole->count : 0;
    for (size_t i = 0; i < result->product_count; i++) {
        pl_term_split(&builder, whole->terms[i], &result->roots[1 + 2 * i]);
    }
    result->tree = builder.tree;
    return !builder.failed &&
           pl_tree_prune(&result->tree, result->roots, PL_COUNT(result->roots), error);
}

bool pl_regroup(const char *text, const char *const *names, size_t count, bool separate,
                struct pl_regrouped *result, struct pl_error *error)
{
    *result = (struct pl_regrouped){0};
    struct pl_tree written;
    if (!pl_parse(text, names, count, &written, error)) {
        return false;
    }
    struct part *parts = pl_allocate(written.count, sizeof *parts, error);
    if (parts != NULL) {
        describe(&written, count - 1, separate, parts);
        grant_freedom(&written, separate ? REORDER_SUMS : KEEP_ORDER, parts);
    }
    const bool ok = parts != NULL && build(&written, parts, result, error);
    free(parts);
    free(written.nodes);
    return ok;
}
