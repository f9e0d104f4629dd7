/* The formula of the key `speed` or `source`, in x and t. One field serves one thread. */
#ifndef PINTLAB_PROBLEM_COEFFICIENT_H
#define PINTLAB_PROBLEM_COEFFICIENT_H

#include "problem/problem.h"

struct pl_field;

/* `key` is blamed in its errors. It can be sampled on the grid of nx points; nx may be 0. */
struct pl_field *pl_field_create(const char *key, const char *text, size_t nx,
                                 struct pl_error *error);
void pl_field_destroy(struct pl_field *field); /* takes NULL */

/* Whether a formula is the same at every time. NULL is. */
bool pl_formula_is_steady(const char *text);

/* The value, which may be NaN or infinite. */
double pl_field_value(struct pl_field *field, double x, double t);

/* These two fail where a value is not finite, with the place and the time. */
bool pl_field_at(struct pl_field *field, double x, double t, double *value, struct pl_error *error);
bool pl_field_sample(struct pl_field *field, double t, double *values, struct pl_error *error);

#endif
