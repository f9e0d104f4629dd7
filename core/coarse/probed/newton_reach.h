/* How far apart the combs for a Jacobian are, before any interval has been probed. */
#ifndef PINTLAB_COARSE_PROBED_NEWTON_REACH_H
#define PINTLAB_COARSE_PROBED_NEWTON_REACH_H

#include "coarse/probed/combs.h"

/* The height of a finite difference at this state, as struct pl_probe takes it. */
double pl_difference_height(const struct pl_space *space, const double *state);

/* Sets the probe's `tolerance` and `width`, and raises its `widest`, from how far its steps spread
 * a few single impulses on its base. Adds those steps to *steps. */
bool pl_find_reach(const struct pl_stepper *stepper, struct pl_probe *probe, double *steps,
                   struct pl_error *error);

#endif
