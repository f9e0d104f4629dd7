/* Arithmetic expressions typed by users: "sin(pi*x)^4". Threads may share one. */
#ifndef PINTLAB_FORMULA_EXPRESSION_H
#define PINTLAB_FORMULA_EXPRESSION_H

#include "base/error.h"

#include <stddef.h>

struct pl_expression;

/* Fails on bad syntax, on a decimal comma, and on a variable that is not among `names`. */
struct pl_expression *pl_expression_create(const char *text, const char *const *names, size_t count,
                                           struct pl_error *error);
void pl_expression_destroy(struct pl_expression *expression);

/* `values` are in the order of `names`. The result may be NaN or infinite. */
double pl_expression_evaluate(const struct pl_expression *expression, const double *values);

/* Whether the text has this variable, before any fault that it may have. */
bool pl_expression_names(const char *text, const char *variable);

/* Gives the value of a name, or fails. */
typedef bool pl_name_lookup(void *context, const char *name, double *value, struct pl_error *error);

/* The same expression in one spelling, with values in place of the variables that are not among
 * `names`. Released with free(). */
char *pl_expression_rewrite(const char *text, const char *const *names, size_t count,
                            pl_name_lookup *lookup, void *context, struct pl_error *error);

/* The value of an expression without variables. It may be NaN or infinite. */
bool pl_expression_constant(const char *text, double *value, struct pl_error *error);

#endif
