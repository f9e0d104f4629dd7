/* A formula as a list of operations, in which operands come before their use. */
#ifndef PINTLAB_FORMULA_TREE_H
#define PINTLAB_FORMULA_TREE_H

#include "formula/operation.h"

/* The variables that a value depends on. These are bits: PL_MIXED is PL_SPACE | PL_TIME. */
enum pl_dependence { PL_CONSTANT, PL_SPACE, PL_TIME, PL_MIXED };

struct pl_tree_node {
    enum pl_operation operation;
    size_t operands[PL_MAX_OPERANDS]; /* earlier nodes; 0 for those that it does not take */
    double value;                     /* of a literal */
    size_t variable;                  /* of a variable: its index among the names */
    /* These two are set only in a tree from pl_regroup. */
    enum pl_dependence dependence;
    bool keeps_bits; /* a vector function must not stand in for the C library's */
};

/* Starts as {0}. */
struct pl_tree {
    size_t count, capacity;
    struct pl_tree_node *nodes; /* released with free() */
};

/* Appends a node, which then has the index count - 1. */
bool pl_tree_append(struct pl_tree *tree, struct pl_tree_node node, struct pl_error *error);

/* Gives values[i] for each node i that depends on no more than `known`. */
void pl_tree_evaluate(const struct pl_tree *tree, enum pl_dependence known, const double *variables,
                      double *values);

/* Drops the nodes that the `count` roots do not need, and gives the roots their new indices. */
bool pl_tree_prune(struct pl_tree *tree, size_t *roots, size_t count, struct pl_error *error);

#endif
