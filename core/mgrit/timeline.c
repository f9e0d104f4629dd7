#include "mgrit/timeline.h"

#include <stdbool.h>

struct pl_time_grid pl_time_grid_make(size_t nt, const struct pl_coarsening *coarsening)
{
    struct pl_time_grid grid = {.levels = 1, .steps = {nt}, .stride = {1}};
    for (size_t l = 0; l + 1 < PL_MAX_LEVELS; l++) {
        const size_t last = coarsening->factor_count - 1;
        const size_t m = coarsening->factors[l < last ? l : last];
        const size_t intervals = grid.steps[l] / m;
        const bool coarsen = coarsening->levels == PL_ALL_LEVELS
                                 ? intervals >= 2
                                 : grid.levels < coarsening->levels && (intervals >= 1 || l == 0);
        if (!coarsen) {
            break;
        }
        grid.m[l] = m;
        grid.steps[l + 1] = intervals;
        grid.stride[l + 1] = grid.stride[l] * m;
        grid.levels++;
    }
    return grid;
}
