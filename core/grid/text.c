#include "grid/text.h"

#include <stdio.h>

struct pl_grid_text pl_grid_text(const struct pl_grid *grid)
{
    struct pl_grid_text result;
    const struct pl_axis *axes = grid->axes;
    if (grid->dimensions > 1) {
        snprintf(result.text, sizeof result.text, "nx = %zu, ny = %zu", axes[0].size, axes[1].size);
    } else {
        snprintf(result.text, sizeof result.text, "nx = %zu", axes[0].size);
    }
    return result;
}
