/* An implicit stencil as a forward and a backward recurrence. With z the shift u_j -> u_{j+1},
 *
 *   stencil = scale z^shift (1 - sum forward_k z^-(k+1)) (1 - sum backward_k z^(k+1)).
 *
 * The roots inside the unit circle go forward and the others backward, so both decay. */
#ifndef PINTLAB_OPERATOR_CIRCULANT_FACTORS_H
#define PINTLAB_OPERATOR_CIRCULANT_FACTORS_H

#include "operator/circulant/stencil.h"
#include "operator/kernels/kernels.h"

struct pl_factors {
    double scale;
    ptrdiff_t shift;
    struct pl_recurrence forward, backward;
};

/* For a trimmed stencil. False if it is too wide for the kernel, if its factors do not give it
 * back to rounding, or if one needs more than `max_warm_up` rows to forget its start. */
bool pl_stencil_factor(const struct pl_stencil *stencil, size_t max_warm_up,
                       struct pl_factors *factors);

#endif
