/* The keys pattern and width, resolved to the offsets of one level's unknown entries. */
#ifndef PINTLAB_COARSE_SPECTRAL_SPARSITY_H
#define PINTLAB_COARSE_SPECTRAL_SPARSITY_H

#include "coarse/spectral/pattern.h"
#include "coarse/spectral/target.h"

/* Psi_E's offsets, then Psi_I's without its diagonal, which is 1. Within a part no
 * two reach the same point of the periodic grid. */
struct pl_sparsity {
    size_t explicit_count, count;
    struct pl_offset *offsets; /* released with free() */
};

/* Refuses a Phi that is not circulant, and a pattern that needs a fit of more than `most` unknowns.
 */
bool pl_pattern_validate(const struct pl_coarse_request *request, size_t most,
                         struct pl_error *error);

/* Gives only the counts, and no offsets. For a circulant Phi. */
bool pl_pattern_count(const struct pl_coarse_request *request, struct pl_sparsity *result,
                      struct pl_error *error);

bool pl_sparsity_make(const struct pl_target *target, struct pl_sparsity *result,
                      struct pl_error *error);

/* The operator that has these entries, one for each offset. */
bool pl_sparsity_fill(const struct pl_sparsity *sparsity, const double *entries,
                      struct pl_operator *result, struct pl_error *error);

/* The ideal operator's own entries on the explicit offsets. */
bool pl_sparsity_truncate(const struct pl_target *target, const struct pl_sparsity *sparsity,
                          struct pl_operator *result, struct pl_error *error);

#endif
