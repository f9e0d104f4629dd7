/* Running passes over the time slabs of all threads and ranks. All but the freeing is collective.
 */
#ifndef PINTLAB_MGRIT_PARALLEL_SLABS_H
#define PINTLAB_MGRIT_PARALLEL_SLABS_H

#include "mgrit/cycle.h"
#include "mgrit/parallel/storage.h"

/* The slabs borrow the arguments, and must be freed after a failure too. */
bool pl_slabs_make(const struct pl_system *system, const struct pl_method *method,
                   struct pl_ranks *ranks, struct pl_slabs *slabs, struct pl_error *error);
void pl_slabs_free(struct pl_slabs *slabs);

/* Runs a pass on every slab. The pass leaves one squared term for each interval, and `norm` gets
 * the root of their sum. If the squares overflow or may have underflowed, the pass `measure`
 * computes them again, scaled. */
bool pl_slabs_run(const struct pl_slabs *slabs, pl_pass *pass, pl_pass *measure, double *norm,
                  struct pl_error *error);

/* Interval i's part of that norm. */
double pl_slabs_term(const struct pl_slabs *slabs, size_t i);

#endif
