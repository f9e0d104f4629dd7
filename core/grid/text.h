/* A grid's sizes for a message: "nx = 24", or "nx = 24, ny = 20". */
#ifndef PINTLAB_GRID_TEXT_H
#define PINTLAB_GRID_TEXT_H

#include "grid/grid.h"

struct pl_grid_text {
    char text[32 * PL_MAX_DIMENSIONS];
};

struct pl_grid_text pl_grid_text(const struct pl_grid *grid);

#endif
