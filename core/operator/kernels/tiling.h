/* A periodic state, cut into tiles that fit in the cache. A tile comes with a margin of its
 * neighbours' values, so that several stencils can be applied to it in a row.
 *
 * In 1-D a tile is a range of rows of the lane layout. In 2-D it is a rectangle, whose rows are
 * pieces of the grid's lines along x, each with its own margins. The state must then be in the
 * natural layout. */
#ifndef PINTLAB_OPERATOR_KERNELS_TILING_H
#define PINTLAB_OPERATOR_KERNELS_TILING_H

#include "operator/kernels/row_stencil.h"

struct pl_tiling {
    struct pl_space space;
    size_t margin;     /* in grid points, on both sides along each axis */
    size_t count;      /* of tiles */
    size_t rows;       /* in a full tile, without the margins */
    size_t row_length; /* the values in a row */
    size_t length;     /* the most values in a tile with its margins; a multiple of the alignment */
    ptrdiff_t strides[PL_MAX_DIMENSIONS]; /* between neighbouring points of a tile */
    size_t points;                        /* in the list of pl_tiling_positions */
    struct pl_row_stencil identity;       /* in 1-D: copies rows, also from beyond the ends */
    size_t width, across; /* in 2-D: the points of a full tile along x, and the tiles along x */
};

/* One tile of a state. */
struct pl_tile_view {
    const double *values; /* with the margins */
    size_t length;        /* of those */
    size_t first_point;   /* they lie at the points from this one on, in pl_tiling_positions */
    size_t index, margin; /* as given to pl_tiling_view */
};

/* Free it even where this fails. */
bool pl_tiling_make(const struct pl_space *space, size_t margin, struct pl_tiling *tiling,
                    struct pl_error *error);
void pl_tiling_free(struct pl_tiling *tiling);

/* The coordinates of the points of all tiles and their margins: tiling->points of them for each
 * axis in turn. Released with free(). */
double *pl_tiling_positions(const struct pl_tiling *tiling, struct pl_error *error);

/* A tile with `margin` <= tiling->margin rows before and after its own. The view points into the
 * state or into `buffer`, which holds pl_tiling_buffer doubles. */
size_t pl_tiling_buffer(const struct pl_tiling *tiling);
struct pl_tile_view pl_tiling_view(const struct pl_tiling *tiling, size_t tile, size_t margin,
                                   const double *state, double *buffer);

/* Writes a stage's values inside the tile's margins to their places in a state. The stage's arrays
 * are laid out as the view is. */
void pl_tiling_store(const struct pl_tiling *tiling, const struct pl_tile_view *view,
                     const struct pl_stage *stage, double *state);

#endif
