/* The formula of the key `initial`, which a plugin may evaluate at any x. One expression serves
 * one thread. */
#ifndef PINTLAB_PLUGIN_INITIAL_H
#define PINTLAB_PLUGIN_INITIAL_H

#include "formula/expression.h"

/* An expression in one variable, whose errors blame `key`. */
struct pl_expression *pl_formula_create(const char *key, const char *text, const char *variable,
                                        struct pl_error *error);

/* NULL stands for sin(pi*x)^4. */
struct pl_expression *pl_initial_create(const char *text, struct pl_error *error);

/* u(x, 0), extended with period 2. Fails where that is not finite. */
bool pl_initial_at(struct pl_expression *initial, double x, double *value, struct pl_error *error);

#endif
