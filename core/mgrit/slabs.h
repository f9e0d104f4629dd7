/* Running passes over the time slabs of all threads and ranks. All but the freeing is collective.
 */
#ifndef PINTLAB_MGRIT_SLABS_H
#define PINTLAB_MGRIT_SLABS_H

#include "mgrit/cycle.h"
#include "mgrit/storage.h"

/* The slabs borrow the arguments, and must be freed after a failure too. */
bool pl_slabs_make(const struct pl_system *system, const struct pl_method *method,
                   struct pl_ranks *ranks, struct pl_slabs *slabs, struct pl_error *error);
void pl_slabs_free(struct pl_slabs *slabs);

/* Runs a pass on every slab, and gives the norm of the residual that it leaves. */
bool pl_slabs_run(const struct pl_slabs *slabs, pl_pass *pass, double *residual,
                  struct pl_error *error);

/* Copies the iterate at C-point c >= 1 of level 0 to every rank. */
void pl_slabs_fetch(const struct pl_slabs *slabs, size_t c, double *state);

#endif
