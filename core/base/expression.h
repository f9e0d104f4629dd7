/* Arithmetic expressions typed by users: "sin(pi*x)^4". One object serves one thread. */
#ifndef PINTLAB_BASE_EXPRESSION_H
#define PINTLAB_BASE_EXPRESSION_H

#include "base/error.h"

#include <stddef.h>

struct pl_expression;

/* Fails on bad syntax, on a decimal comma, and on a variable that is not among `names`. */
struct pl_expression *pl_expression_create(const char *text, const char *const *names, size_t count,
                                           struct pl_error *error);
void pl_expression_destroy(struct pl_expression *expression);

/* `values` are in the order of `names`. The result may be NaN or infinite. */
double pl_expression_evaluate(struct pl_expression *expression, const double *values);

#endif
