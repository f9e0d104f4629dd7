/* The parts of a state that may have units of their own, and so are judged by their own size: the
 * components of a system, and the values of an ODE. */
#ifndef PINTLAB_SOLVER_PARTS_H
#define PINTLAB_SOLVER_PARTS_H

#include "solver/lockstep.h"

/* `result` arrives as the error of the whole state, and is replaced by that of any part whose
 * error is larger for its size. */
bool pl_worst_part(const struct pintlab_solver *solver, const struct pl_deviation *deviation,
                   struct pl_part_error *result, struct pl_error *error);

#endif
