#include "mgrit/timeline.h"

#include <stdbool.h>

struct pl_timeline pl_timeline_make(size_t nt, const struct pl_coarsening *coarsening)
{
    struct pl_timeline timeline = {.levels = 1, .steps = {nt}, .stride = {1}};
    for (size_t l = 0; l + 1 < PL_MAX_LEVELS; l++) {
        const size_t last = coarsening->factor_count - 1;
        const size_t m = coarsening->factors[l < last ? l : last];
        const size_t intervals = timeline.steps[l] / m;
        const bool coarsen =
            coarsening->levels == PL_ALL_LEVELS
                ? intervals >= 2
                : timeline.levels < coarsening->levels && (intervals >= 1 || l == 0);
        if (!coarsen) {
            break;
        }
        timeline.m[l] = m;
        timeline.steps[l + 1] = intervals;
        timeline.stride[l + 1] = timeline.stride[l] * m;
        timeline.levels++;
    }
    return timeline;
}
