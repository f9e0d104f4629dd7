/* Numbers and stencils in a document. Errors start with the place and `what`, the key's name. */
#ifndef PINTLAB_INPUT_VALUE_H
#define PINTLAB_INPUT_VALUE_H

#include "base/key.h"
#include "input/arena.h"
#include "input/node.h"
#include "operator/circulant/stencil.h"

enum { PL_MAX_OFFSET = 1 << 30, PL_MAX_STENCIL_SPAN = 1 << 21 };

/* Evaluates expressions that have variables. Where it is NULL, they may have none. */
struct pl_evaluator {
    bool (*evaluate)(void *context, const char *text, double *value, struct pl_error *error);
    void *context;
};

/* Puts the place and `what` in front of an error, unless that has a key: then the fault lies with
 * a key that the node names, and has its own place. Returns false. */
bool pl_node_blame(const struct pl_node *node, const char *what, struct pl_error *error);

/* Fails unless the node is one value. */
bool pl_node_check_scalar(const struct pl_node *node, const char *what, struct pl_error *error);

/* Fails on an empty list, and on one whose commas look like part of a number: [0,4, 0,5] or
 * [16,384, 32,768]. Whole numbers have no decimal commas. */
bool pl_node_check_list(const struct pl_node *node, const char *what, bool whole,
                        struct pl_error *error);

/* A finite number in the range; with NULL for that, any. */
bool pl_node_number(const struct pl_node *node, const char *what, const struct pl_range *range,
                    const struct pl_evaluator *evaluator, double *value, struct pl_error *error);

bool pl_node_offset(const struct pl_node *node, const char *what,
                    const struct pl_evaluator *evaluator, ptrdiff_t *offset,
                    struct pl_error *error);

/* An offset as files and messages spell it: "-1", or "(-1, 0)" in two dimensions. */
struct pl_offset_text {
    char text[24 * PL_MAX_DIMENSIONS];
};
struct pl_offset_text pl_offset_text(struct pl_offset offset, size_t dimensions);

/* Widens `span` to hold the offset. Fails at the node beyond PL_MAX_STENCIL_SPAN points. */
bool pl_node_widen(const struct pl_node *node, const char *what, struct pl_offset offset,
                   struct pl_shape *span, struct pl_error *error);

/* {offset: coefficient, ...}, with offsets as pl_offset_text spells them. The second is for one
 * dimension. They leave nothing to free when they fail. */
bool pl_node_stencil_in(size_t dimensions, const struct pl_node *node, const char *what,
                        const struct pl_evaluator *evaluator, struct pl_stencil *stencil,
                        struct pl_error *error);
bool pl_node_stencil(const struct pl_node *node, const char *what,
                     const struct pl_evaluator *evaluator, struct pl_stencil *stencil,
                     struct pl_error *error);

/* A list of numbers in its one spelling, such as [0.5, 1]. */
const char *pl_numbers_text(struct pl_arena **arena, const double *values, size_t count,
                            struct pl_error *error);

#endif
