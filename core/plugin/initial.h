/* The formula of the key `initial`, which a plugin may evaluate anywhere. One expression serves
 * one thread. */
#ifndef PINTLAB_PLUGIN_INITIAL_H
#define PINTLAB_PLUGIN_INITIAL_H

#include "formula/expression.h"
#include "grid/grid.h"

/* An expression in one variable, whose errors blame `key`. */
struct pl_expression *pl_formula_create(const char *key, const char *text, const char *variable,
                                        struct pl_error *error);

/* The product of sin(pi*x)^4 over the axes. */
const char *pl_initial_default(size_t dimensions);

/* In x, and with two dimensions in y. NULL stands for the default. */
struct pl_expression *pl_initial_create(const char *text, size_t dimensions,
                                        struct pl_error *error);

/* u(x, 0), extended periodically beyond the grid. Fails where that is not finite. */
bool pl_initial_at(struct pl_expression *initial, const struct pl_grid *grid, const double *x,
                   double *value, struct pl_error *error);

/* Of `values`, one for each point of a periodic grid, that of the point nearest to x. */
double pl_nearest_value(const struct pl_grid *grid, const double *values, const double *x);

/* "x = 0.5", or "x = 0.5, y = -1". */
struct pl_position_text {
    char text[48];
};
struct pl_position_text pl_position_text(size_t dimensions, const double *x);

#endif
