/* A formula in space and time on a fixed set of points. What depends on space alone is tabulated
 * once, and what depends on time alone is computed once for each time. The values are those of
 * pl_expression_evaluate to within rounding, and on the same side of every jump; a formula in space
 * alone or in time alone has its bits. A point's bits do not depend on the other points. Threads
 * may share a sampler, each with its own scratch. */
#ifndef PINTLAB_FORMULA_SAMPLER_H
#define PINTLAB_FORMULA_SAMPLER_H

#include "base/error.h"

#include <stddef.h>

enum { PL_MAX_AXES = 3, PL_MAX_PRODUCTS = 8 };

/* In any order, such as that of a state's lanes. */
struct pl_points {
    size_t axes, count;
    const double *coordinates[PL_MAX_AXES]; /* `count` for each axis */
};

/* At point j it is table[j] * number. */
struct pl_scaled_table {
    const double *table; /* aligned, and the same at every time; NULL stands for ones */
    double number;
    double peak; /* the largest modulus in the table */
};

struct pl_sampler;

/* `names` has those of the axes, and then that of the time. The points are copied. Fails as
 * pl_expression_create does. */
struct pl_sampler *pl_sampler_create(const char *text, const char *const *names,
                                     const struct pl_points *points, struct pl_error *error);
void pl_sampler_destroy(struct pl_sampler *sampler); /* takes NULL */

const struct pl_points *pl_sampler_points(const struct pl_sampler *sampler);

/* The doubles of scratch that the functions below need. They are fastest if it is aligned. */
size_t pl_sampler_scratch(const struct pl_sampler *sampler);

/* Prepares the scratch for any number of calls of the two functions below. */
void pl_sampler_set_time(const struct pl_sampler *sampler, double t, double *scratch);

/* values[j] becomes the value at point first + j, for j < count. Returns whether all are finite. */
bool pl_sampler_values(const struct pl_sampler *sampler, size_t first, size_t count, double *values,
                       double *scratch);

/* The formula as a sum of products, and their count. Added from first to last, without fused
 * operations, they give the bits of pl_sampler_values, and a finite value at every point. Returns 0
 * if the formula is no such sum, or the sum might not be finite at this time. */
size_t pl_sampler_products(const struct pl_sampler *sampler, const double *scratch,
                           struct pl_scaled_table products[PL_MAX_PRODUCTS]);

#endif
