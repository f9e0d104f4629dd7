#include "check/checks.h"

#include "base/memory.h"

const struct pl_check *pl_check_at(size_t index)
{
    static const struct pl_check checks[] = {
        {"abi", pl_check_abi, true},
        {"tableau", pl_check_tableau, false},
        {"stencil", pl_check_stencil, false},
        {"memory", pl_check_memory, true},
        {"repeatability", pl_check_repeatability, true},
        {"threads", pl_check_threads, false},
        {"linearity", pl_check_linearity, false},
        {"time-invariance", pl_check_time_invariance, false},
        {"shift-invariance", pl_check_shift_invariance, false},
        {"uneven-steps", pl_check_uneven_steps, false},
        {"components", pl_check_components, false},
        {"jacobian", pl_check_jacobian, false},
        {"stability", pl_check_stability, true},
        {"order", pl_check_order, false},
    };
    return index < PL_COUNT(checks) ? &checks[index] : NULL;
}
