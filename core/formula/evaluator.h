/* A formula at many scattered points, with vector instructions. The values are those of
 * pl_expression_evaluate to within rounding, and on the same side of every jump. A point's bits do
 * not depend on the other points. Threads may share an evaluator, each with its own scratch. */
#ifndef PINTLAB_FORMULA_EVALUATOR_H
#define PINTLAB_FORMULA_EVALUATOR_H

#include "base/error.h"

#include <stddef.h>

struct pl_evaluator;

/* Fails as pl_expression_create does. */
struct pl_evaluator *pl_evaluator_create(const char *text, const char *const *names, size_t count,
                                         struct pl_error *error);
void pl_evaluator_destroy(struct pl_evaluator *evaluator); /* takes NULL */

/* The doubles of scratch that pl_evaluator_values needs. It is fastest if they are aligned. */
size_t pl_evaluator_scratch(const struct pl_evaluator *evaluator);

/* At point j < count, the variable names[i] is variables[i][j]; `values` must not overlap those.
 * Returns whether all values are finite. */
bool pl_evaluator_values(const struct pl_evaluator *evaluator, const double *const *variables,
                         size_t count, double *values, double *scratch);

#endif
