/* Spaces whose algebra runs on the best instruction set that the machine has and that the
 * environment variable PINTLAB_SIMD allows. */
#ifndef PINTLAB_OPERATOR_KERNELS_SPACES_H
#define PINTLAB_OPERATOR_KERNELS_SPACES_H

#include "base/instruction_set.h"
#include "stepper/space.h"

/* Values in the natural layout, for steppers that index them. */
struct pl_space pl_space_natural(struct pl_grid grid);

/* The layout in which circulant steppers are fastest: lanes on a line, and else the natural one. */
struct pl_space pl_space_lanes(struct pl_grid grid);

#endif
