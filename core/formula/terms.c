#include "formula/terms.h"

#include "base/minmax.h"

#include <math.h>
#include <string.h>

static bool are_equal(const struct pl_tree_node *a, const struct pl_tree_node *b)
{
    return a->operation == b->operation &&
           memcmp(a->operands, b->operands, sizeof a->operands) == 0 && a->value == b->value &&
           !signbit(a->value) == !signbit(b->value) && a->variable == b->variable &&
           a->keeps_bits == b->keeps_bits;
}

size_t pl_build_node(struct pl_builder *builder, struct pl_tree_node node)
{
    const struct pl_tree *tree = &builder->tree;
    if (builder->failed) {
        return PL_ONE;
    }
    const size_t count = pl_operand_count(node.operation);
    size_t latest = 0; /* an equal node can only come after the operands */
    double values[PL_MAX_OPERANDS] = {0};
    for (size_t k = 0; k < count; k++) {
        node.dependence |= tree->nodes[node.operands[k]].dependence;
        values[k] = tree->nodes[node.operands[k]].value;
        latest = pl_most(latest, node.operands[k]);
    }
    if (count > 0 && node.dependence == PL_CONSTANT) {
        return pl_build_literal(
            builder, pl_operation_apply(node.operation, values[0], values[1], values[2]));
    }
    for (size_t i = latest; i < tree->count; i++) {
        if (are_equal(&tree->nodes[i], &node)) {
            return i;
        }
    }
    builder->failed = !pl_tree_append(&builder->tree, node, builder->error);
    return builder->failed ? PL_ONE : tree->count - 1;
}

size_t pl_build_literal(struct pl_builder *builder, double value)
{
    return pl_build_node(builder, (struct pl_tree_node){.operation = PL_LITERAL, .value = value});
}

size_t pl_build(struct pl_builder *builder, enum pl_operation operation, size_t a, size_t b)
{
    if ((operation == PL_MULTIPLY || operation == PL_DIVIDE) && b == PL_ONE) {
        return a;
    }
    if (operation == PL_MULTIPLY && a == PL_ONE) {
        return b;
    }
    return pl_build_node(builder,
                         (struct pl_tree_node){.operation = operation, .operands = {a, b}});
}

struct pl_term pl_term_of(const struct pl_builder *builder, size_t node)
{
    if (node == PL_ONE) {
        return (struct pl_term){.coefficient = 1};
    }
    const enum pl_dependence dependence = builder->tree.nodes[node].dependence;
    return (struct pl_term){dependence == PL_CONSTANT ? builder->tree.nodes[node].value : 1,
                            dependence == PL_SPACE ? node : PL_ONE,
                            dependence == PL_TIME ? node : PL_ONE,
                            dependence == PL_MIXED ? node : PL_ONE};
}

static size_t scale(struct pl_builder *builder, double coefficient, size_t node)
{
    return pl_build(builder, PL_MULTIPLY, pl_build_literal(builder, coefficient), node);
}

void pl_term_split(struct pl_builder *builder, struct pl_term term, size_t factors[2])
{
    const bool scales_space = term.time == PL_ONE && term.space != PL_ONE;
    factors[0] = scale(builder, scales_space ? term.coefficient : 1, term.space);
    factors[1] = scale(builder, scales_space ? 1 : term.coefficient, term.time);
    if (term.mixed != PL_ONE) {
        factors[0] = pl_build(builder, PL_MULTIPLY, factors[0], factors[1]);
        factors[1] = term.mixed;
    }
}

size_t pl_terms_join(struct pl_builder *builder, const struct pl_terms *sum)
{
    size_t node = PL_ONE;
    for (size_t i = 0; i < sum->count; i++) {
        size_t factors[2];
        pl_term_split(builder, sum->terms[i], factors);
        if (i > 0 && factors[0] != PL_ONE && factors[1] != PL_ONE) {
            node = pl_build_node(builder,
                                 (struct pl_tree_node){.operation = PL_MULTIPLY_ADD,
                                                       .operands = {factors[0], factors[1], node}});
        } else {
            const size_t product = pl_build(builder, PL_MULTIPLY, factors[0], factors[1]);
            node = i == 0 ? product : pl_build(builder, PL_ADD, node, product);
        }
    }
    return node;
}

struct pl_term pl_term_combine(struct pl_builder *builder, enum pl_operation operation,
                               struct pl_term a, struct pl_term b)
{
    a.coefficient = pl_operation_apply(operation, a.coefficient, b.coefficient, 0);
    a.space = pl_build(builder, operation, a.space, b.space);
    a.time = pl_build(builder, operation, a.time, b.time);
    a.mixed = pl_build(builder, operation, a.mixed, b.mixed);
    return a;
}

/* Makes `term` the sum of itself and `other`, if the two differ in at most one unmixed factor. */
static bool merge(struct pl_builder *builder, struct pl_term *term, struct pl_term other)
{
    if (term->mixed != other.mixed || (term->space != other.space && term->time != other.time)) {
        return false;
    }
    const bool in_space = term->space != other.space;
    size_t *factor = in_space ? &term->space : &term->time;
    const size_t first = scale(builder, term->coefficient, *factor);
    const size_t second = scale(builder, other.coefficient, in_space ? other.space : other.time);
    const struct pl_term sum = pl_term_of(builder, pl_build(builder, PL_ADD, first, second));
    term->coefficient = sum.coefficient;
    *factor = in_space ? sum.space : sum.time;
    return true;
}

void pl_terms_add(struct pl_builder *builder, struct pl_terms *sum, struct pl_term term)
{
    for (size_t i = 0; i < sum->count; i++) {
        if (merge(builder, &sum->terms[i], term)) {
            return;
        }
    }
    if (sum->count == PL_MAX_TERMS) {
        sum->terms[0] = pl_term_of(builder, pl_terms_join(builder, sum));
        sum->count = 1;
    }
    sum->terms[sum->count++] = term;
}

bool pl_terms_are_separable(const struct pl_terms *sum)
{
    for (size_t i = 0; i < sum->count; i++) {
        if (sum->terms[i].mixed != PL_ONE) {
            return false;
        }
    }
    return true;
}
