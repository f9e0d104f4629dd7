/* When a solve stops. With ranks, the functions that take slabs are collective. */
#ifndef PINTLAB_MGRIT_STOPPING_H
#define PINTLAB_MGRIT_STOPPING_H

#include "mgrit/parallel/slabs.h"

/* The most that rounding is taken to leave in the residual of an interval of m steps, relative to
 * the Euclidean norm of a state. */
double pl_interval_rounding(size_t m);

/* Once the guess is made: fills in the history's `goal` and `exact_cycles`. */
void pl_stopping_prepare(const struct pl_slabs *slabs, const struct pl_system *system,
                         const struct pl_method *method, struct pl_history *history);

/* Right after each residual is measured: fills in the history's `outcome` and `floor`. */
bool pl_stopping_decide(const struct pl_slabs *slabs, const struct pl_method *method,
                        struct pl_history *history, struct pl_error *error);

/* With PL_STOP_JUMP, right after that: measures the history's newest jump into `jump`, and lets it
 * end the solve. */
bool pl_stopping_by_jump(const struct pl_slabs *slabs, const struct pl_method *method,
                         struct pl_history *history, double *jump, struct pl_error *error);

#endif
