/* When a solve stops. With ranks, the functions that take slabs are collective. */
#ifndef PINTLAB_MGRIT_STOPPING_H
#define PINTLAB_MGRIT_STOPPING_H

#include "mgrit/slabs.h"

/* Once the guess is made: fills in the history's `goal` and `exact_cycles`. */
void pl_stopping_prepare(const struct pl_slabs *slabs, const struct pl_system *system,
                         const struct pl_method *method, struct pl_history *history);

/* Right after each residual is measured: fills in the history's `outcome` and `floor`. */
bool pl_stopping_decide(const struct pl_slabs *slabs, const struct pl_method *method,
                        struct pl_history *history, struct pl_error *error);

#endif
