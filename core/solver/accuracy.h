/* The caveat `inaccurate`. */
#ifndef PINTLAB_SOLVER_ACCURACY_H
#define PINTLAB_SOLVER_ACCURACY_H

#include "solver/lockstep.h"

/* The steps between the time points at which every solve is compared with sequential stepping. */
size_t pl_solver_comparison_stride(const struct pintlab_solver *solver);

/* Collective: adds the caveat where it is due. Where the comparison at that stride leaves a doubt,
 * it compares every time point. */
bool pl_solver_check_accuracy(struct pintlab_solver *solver, const struct pl_deviation *sampled);

#endif
