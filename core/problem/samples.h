/* The speed or the source on a fixed set of points, at the times of a step's stages. */
#ifndef PINTLAB_PROBLEM_SAMPLES_H
#define PINTLAB_PROBLEM_SAMPLES_H

#include "formula/sampler.h"
#include "problem/problem.h"

/* The part that threads share. */
struct pl_sampled_formula {
    const char *key;            /* which is blamed in errors */
    struct pl_sampler *sampler; /* NULL if the problem has no such formula */
    bool is_steady;
    double start_time;    /* at which a steady formula is sampled */
    size_t most_products; /* a sum of more products than this is added up into one table */
    bool needs_peak;      /* whether such a table's `peak` is wanted */
};

/* The number of products of a table and a number whose sum is the formula; 0 if it is no such sum.
 */
size_t pl_product_count(const char *text, const struct pl_problem *problem);

/* Completes a formula that has its key, most_products and needs_peak. `text` may be NULL.
 * `positions` has `count` coordinates for each axis of the problem's grid in turn. */
bool pl_sampled_formula_make(struct pl_sampled_formula *formula, const char *text,
                             const struct pl_problem *problem, const double *positions,
                             size_t count, struct pl_error *error);

/* A formula at one time: the sum of `count` >= 1 products. */
struct pl_sample {
    bool is_added_up; /* into one table, which holds only for this time */
    size_t count;
    struct pl_scaled_table products[PL_MAX_PRODUCTS];
};

/* One thread's samples. They are kept, since a step often has a time of the step before. */
struct pl_samples;

/* Borrows the formula, which must have a sampler. */
struct pl_samples *pl_samples_create(const struct pl_sampled_formula *formula, size_t stages,
                                     struct pl_error *error);
void pl_samples_destroy(struct pl_samples *samples); /* takes NULL */

/* Points results[i] to the sample at times[i] for each stage, until the next call. Fails where a
 * value is not finite, with the place and the time. */
bool pl_samples_take(struct pl_samples *samples, const double *times,
                     const struct pl_sample **results, struct pl_error *error);

/* In a cache whose slots hold the times `held`: the slot that holds t, or else one that holds none
 * of the `count` times that are `needed`. */
size_t pl_time_slot(const double *held, size_t slots, double t, const double *needed, size_t count);

#endif
