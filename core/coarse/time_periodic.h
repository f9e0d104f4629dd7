/* Time-periodic problems: which have one solution, and the periodic solve that their hierarchy
 * gets. That goes by Fourier modes where it can, and otherwise by stepping (see periodic.h). */
#ifndef PINTLAB_COARSE_TIME_PERIODIC_H
#define PINTLAB_COARSE_TIME_PERIODIC_H

#include "coarse/coarse.h"

bool pl_time_periodic_validate(const struct pl_coarse_request *request, struct pl_error *error);

/* Collective, once the levels are made. Only where Psi depends on it, `periods` gets the number of
 * periods for which the most lasting error stays. */
bool pl_add_periodic_solve(struct pl_hierarchy *hierarchy, const struct pl_coarse_request *request,
                           double *periods, struct pl_error *error);

#endif
