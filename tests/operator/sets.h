#ifndef PINTLAB_TESTS_OPERATOR_SETS_H
#define PINTLAB_TESTS_OPERATOR_SETS_H

#include "operator/kernels/kernels.h"

extern const struct pl_kernels test_kernels_wide;

/* Every set of kernels that can run here; NULL past the last. */
static inline const struct pl_kernels *test_kernels_at(size_t index)
{
    return index == 0 ? &test_kernels_wide : pl_kernels_at(index - 1);
}

#endif
