/* Builds a tree from sums of terms, each a coefficient times a factor in space, one in time and one
 * in both. Equal nodes are made once, and operations on literals give literals. */
#ifndef PINTLAB_FORMULA_TERMS_H
#define PINTLAB_FORMULA_TERMS_H

#include "formula/tree.h"

enum { PL_ONE = 0 }; /* the node of the literal 1, which stands for an absent factor */
enum { PL_MAX_TERMS = 8 };

/* Starts as {.error = ...}, and its first node must be the literal 1. Once memory has run out,
 * `failed` is set and every new node is PL_ONE. */
struct pl_builder {
    struct pl_tree tree;
    bool failed;
    struct pl_error *error;
};

/* The factors are nodes. */
struct pl_term {
    double coefficient;
    size_t space, time, mixed;
};

struct pl_terms {
    size_t count;
    struct pl_term terms[PL_MAX_TERMS];
};

/* These three give the index of a node. An operation takes its dependence from its operands. */
size_t pl_build_node(struct pl_builder *builder, struct pl_tree_node node);
size_t pl_build_literal(struct pl_builder *builder, double value);
size_t pl_build(struct pl_builder *builder, enum pl_operation operation, size_t a, size_t b);

/* A node as a term, and the node of a sum. */
struct pl_term pl_term_of(const struct pl_builder *builder, size_t node);
size_t pl_terms_join(struct pl_builder *builder, const struct pl_terms *sum);

/* Two nodes whose product is the term. Without a mixed factor, they are in space and in time. */
void pl_term_split(struct pl_builder *builder, struct pl_term term, size_t factors[2]);

/* a * b or a / b, factor by factor. */
struct pl_term pl_term_combine(struct pl_builder *builder, enum pl_operation operation,
                               struct pl_term a, struct pl_term b);

/* Adds a term to a sum, as part of one that differs from it only in space or only in time. */
void pl_terms_add(struct pl_builder *builder, struct pl_terms *sum, struct pl_term term);

/* Whether no term has a mixed factor. */
bool pl_terms_are_separable(const struct pl_terms *sum);

#endif
