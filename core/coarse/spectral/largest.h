/* Linear fits on the largest entries of Phi^m, by the normal equations. Their matrix is the inverse
 * transform of the modes' weights, read at the differences of the offsets, and their right-hand
 * side is that of the weights times lambda^m. So two FFTs serve fits of all sizes, on all modes. */
#ifndef PINTLAB_COARSE_SPECTRAL_LARGEST_H
#define PINTLAB_COARSE_SPECTRAL_LARGEST_H

#include "coarse/spectral/target.h"

struct pl_largest;

struct pl_largest *pl_largest_create(const struct pl_target *target, struct pl_error *error);
void pl_largest_destroy(struct pl_largest *largest); /* takes NULL */

/* The Psi that has the offsets of the `count` largest entries, which are at most the grid's points.
 * It keeps those entries unless `fitted`, and also where rounding leaves the equations singular. */
bool pl_largest_psi(const struct pl_largest *largest, size_t count, bool fitted,
                    struct pl_operator *psi, struct pl_error *error);

#endif
