/* Psi keeps the entries of Phi^m that lie in the pattern: the linear fit with weight 1. */
#include "coarse/spectral/family.h"
#include "coarse/spectral/sparsity.h"

#include <stdint.h>
#include <stdlib.h>

static bool validate(const struct pl_coarse_request *request, struct pl_error *error)
{
    const struct pl_pattern *pattern = pl_coarse_value(request, &pl_key_pattern).object;
    for (size_t i = 0; pattern->kind == PL_PATTERN_OFFSETS && i < pattern->implicit_offsets.count;
         i++) {
        const struct pl_offset offset = pattern->implicit_offsets.values[i];
        PL_REQUIRE_KEY(offset.along[0] == 0 && offset.along[1] == 0, error, "pattern",
                       "coarse: truncate makes an explicit Psi; drop the pattern's implicit "
                       "offsets, or use coarse: nonlinear-fit");
    }
    return pl_pattern_validate(request, SIZE_MAX, error);
}

static bool make_psi(const struct pl_target *target, struct pl_operator *psi,
                     struct pl_error *error)
{
    struct pl_sparsity sparsity;
    if (!pl_sparsity_make(target, &sparsity, error)) {
        return false;
    }
    if (sparsity.count > sparsity.explicit_count && target->level == 1) {
        pl_messages_add(
            target->messages,
            (struct pl_message){.code = "explicit-psi",
                                .cure = "pattern: characteristic suits an implicit scheme."},
            "coarse: truncate makes an explicit Psi, so it keeps only the offsets of "
            "Phi's explicit part;");
    }
    const bool ok = pl_sparsity_truncate(target, &sparsity, psi, error);
    free(sparsity.offsets);
    return ok;
}

const struct pl_strategy pl_truncate = {
    .name = "truncate",
    .keys = {&pl_key_pattern, &pl_key_width},
    .cure = "pattern: characteristic with a larger width",
    .validate = validate,
    .coarsen = pl_spectral_coarsen,
    .bytes = pl_spectral_bytes,
    .cuts_off = true,
    .method = &(const struct pl_spectral_method){make_psi, .reads_cycle = false},
};
