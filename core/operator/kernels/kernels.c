#include "config.h"

#include "operator/kernels/kernels.h"

#include "base/instruction_set.h"

const struct pl_kernels *pl_kernels_at(size_t index)
{
    static const struct pl_kernels *const sets[PL_SET_COUNT + 1] = {
#ifdef HAVE_AVX512
        [PL_SET_AVX512] = &pl_kernels_avx512,
#endif
#ifdef HAVE_AVX2
        [PL_SET_AVX2] = &pl_kernels_avx2,
#endif
        [PL_SET_GENERIC] = &pl_kernels_generic,
    };
    return sets[pl_instruction_set_at(index)];
}
