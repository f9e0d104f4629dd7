/* coarse: auto below a circulant stepper. */
#ifndef PINTLAB_COARSE_SPECTRAL_NARROWEST_H
#define PINTLAB_COARSE_SPECTRAL_NARROWEST_H

#include "coarse/spectral/family.h"

/* The linear fit with the fewest entries whose bound is at most `wanted`. */
bool pl_narrowest_window(const struct pl_target *target, double wanted, struct pl_operator *psi,
                         struct pl_error *error);

/* About the bytes that it needs, for a circulant Phi. */
double pl_narrowest_bytes(const struct pl_coarse_request *request);

#endif
