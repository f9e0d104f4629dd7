/* What guess: coarse-grid can halve of a discretization. */
#ifndef PINTLAB_COARSE_HALVING_H
#define PINTLAB_COARSE_HALVING_H

#include "scheme/discretization.h"

/* Whether the state is on the grid, and the scheme takes half its nx. A plugin may have a least nx,
 * or only one. */
bool pl_can_halve_nx(const struct pl_discretization *fine);

/* Whether steps of 2 dt on the same grid stay near the solution's size. It takes them all. */
bool pl_can_halve_nt_alone(const struct pl_discretization *fine, const double *initial);

#endif
