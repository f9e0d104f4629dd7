/* A periodic state in the lane layout, cut into tiles that fit in the cache. A tile comes with
 * a margin of its neighbours' values, so that several stencils can be applied to it in a row. */
#ifndef PINTLAB_OPERATOR_KERNELS_TILING_H
#define PINTLAB_OPERATOR_KERNELS_TILING_H

#include "operator/kernels/row_stencil.h"

struct pl_tiling {
    struct pl_space space;
    size_t margin; /* in grid points, on both sides along each axis */
    size_t count;  /* of tiles */
    size_t rows;   /* of the lane layout, in each tile but the last */
    size_t length; /* the most values in a tile with its margins; a multiple of the alignment */
    ptrdiff_t strides[PL_MAX_DIMENSIONS]; /* between neighbouring points of a tile */
    size_t points;                        /* in the list of pl_tiling_positions */
    struct pl_row_stencil identity;       /* copies rows, also from beyond the ends */
};

/* One tile of a state. */
struct pl_tile_view {
    const double *values; /* with the margins */
    size_t length;        /* of those */
    size_t first_point;   /* they lie at the points from this one on, in pl_tiling_positions */
    size_t offset;        /* where the values inside the margins are stored in a state */
};

/* Free it even where this fails. */
bool pl_tiling_make(const struct pl_space *space, size_t margin, struct pl_tiling *tiling,
                    struct pl_error *error);
void pl_tiling_free(struct pl_tiling *tiling);

/* The coordinates of the points of all tiles and their margins: tiling->points of them for each
 * axis in turn. Released with free(). */
double *pl_tiling_positions(const struct pl_tiling *tiling, struct pl_error *error);

/* The view points into the state or into `buffer`, which holds pl_tiling_buffer doubles. */
size_t pl_tiling_buffer(const struct pl_tiling *tiling);
struct pl_tile_view pl_tiling_view(const struct pl_tiling *tiling, size_t tile, const double *state,
                                   double *buffer);

#endif
