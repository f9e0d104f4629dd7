/* Data for each step of a coarse level, such as a Psi that differs from interval to interval.
 *
 * Step n leads from time point n to n + 1, and only the slab that owns n + 1 takes it. That slab's
 * thread makes the step's data, which places it in that thread's memory and on its rank alone. It
 * does so in pl_step_table_fill before a solve, or in the stepper's `renew` during one. */
#ifndef PINTLAB_MGRIT_STEP_TABLE_H
#define PINTLAB_MGRIT_STEP_TABLE_H

#include "mgrit/method.h"
#include "mgrit/parallel/ranks.h"
#include "mgrit/system.h"

struct pl_step_data {
    void *block;  /* from pl_allocate and without pointers, or NULL; the table frees it */
    size_t bytes; /* a multiple of PL_ALIGNMENT */
};

struct pl_step_table {
    size_t level, count;
    struct pl_step_data steps[];
};

/* An empty table for a level >= 1. */
struct pl_step_table *pl_step_table_create(const struct pl_timeline *timeline, size_t level,
                                           struct pl_error *error);
void pl_step_table_destroy(struct pl_step_table *table); /* takes NULL */

/* Sets steps[n] for first <= n < end. Several threads call it at once. */
typedef bool pl_step_maker(void *context, size_t first, size_t end, struct pl_step_data *steps,
                           struct pl_error *error);

/* Collective. Has the data made, slab by slab, for a solve by this method of an initial-value
 * problem whose finest level has this space.
 *
 * A step of the next coarser level may begin on an earlier rank than the one that takes it. That
 * rank gets copies of the fewer than m steps that it lacks, so that the next level's maker can
 * take all the steps that make up one of its own. And rank 0 gets step 0, which it times. */
bool pl_step_table_fill(struct pl_step_table *table, const struct pl_timeline *timeline,
                        const struct pl_method *method, const struct pl_space *space,
                        struct pl_ranks *ranks, pl_step_maker *make, void *context,
                        struct pl_error *error);

/* The most bytes that one of `ranks` processes holds of a table whose steps are of this size. */
double pl_step_table_bytes(const struct pl_timeline *timeline, size_t level, double step_bytes,
                           size_t ranks);

#endif
