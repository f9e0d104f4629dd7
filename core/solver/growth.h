/* The caveat `unstable` where no spectrum tells of it. */
#ifndef PINTLAB_SOLVER_GROWTH_H
#define PINTLAB_SOLVER_GROWTH_H

#include "solver/lockstep.h"

/* On the leading rank: adds the caveat if sequential stepping has grown far more than the equation
 * lets its solution. */
bool pl_run_check_growth(struct pl_run *run, const struct pl_deviation *deviation,
                         struct pl_error *error);

#endif
