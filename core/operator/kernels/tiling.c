#include "operator/kernels/tiling.h"

#include "base/memory.h"
#include "base/minmax.h"

enum {
    TILE_VALUES = 4096,
    MARGIN_SHARE = 8 /* a margin is at most this fraction of a full tile */
};

bool pl_tiling_make(const struct pl_space *space, size_t margin, struct pl_tiling *tiling,
                    struct pl_error *error)
{
    const size_t most_rows = pl_most(TILE_VALUES / space->lanes, MARGIN_SHARE * margin);
    const size_t rows = pl_least(space->rows, most_rows);
    *tiling = (struct pl_tiling){.space = *space,
                                 .margin = margin,
                                 .count = (space->rows + rows - 1) / rows,
                                 .rows = rows,
                                 .length = pl_aligned_count((rows + 2 * margin) * space->lanes),
                                 .strides = {(ptrdiff_t)space->lanes},
                                 .points = (space->rows + 2 * margin) * space->lanes};
    const struct pl_stencil identity = {PL_LINE_SHAPE(0, 1), (double[]){1}};
    return pl_row_stencil_make(space->kernels, &identity, space, -(ptrdiff_t)margin,
                               (ptrdiff_t)(space->rows + margin), &tiling->identity, error);
}

void pl_tiling_free(struct pl_tiling *tiling)
{
    pl_row_stencil_free(&tiling->identity);
}

double *pl_tiling_positions(const struct pl_tiling *tiling, struct pl_error *error)
{
    const struct pl_space *space = &tiling->space;
    double *positions = pl_allocate(tiling->points, sizeof *positions, error);
    for (size_t i = 0; positions != NULL && i < tiling->points; i++) {
        const size_t shifted = i % space->lanes * space->rows + i / space->lanes;
        const size_t j = pl_wrap((ptrdiff_t)shifted - (ptrdiff_t)tiling->margin, space->size);
        positions[i] = pl_axis_position(&space->grid.axes[0], j);
    }
    return positions;
}

size_t pl_tiling_buffer(const struct pl_tiling *tiling)
{
    return tiling->length + pl_row_stencil_buffer(&tiling->identity);
}

struct pl_tile_view pl_tiling_view(const struct pl_tiling *tiling, size_t tile, const double *state,
                                   double *buffer)
{
    const size_t lanes = tiling->space.lanes;
    const size_t row = tile * tiling->rows;
    const ptrdiff_t first = (ptrdiff_t)row - (ptrdiff_t)tiling->margin;
    const ptrdiff_t end =
        (ptrdiff_t)(pl_least(row + tiling->rows, tiling->space.rows) + tiling->margin);
    const bool is_stored = first >= 0 && end <= tiling->identity.whole;
    if (!is_stored) {
        pl_row_stencil_apply(&tiling->identity, state, first, end, buffer + tiling->length,
                             (struct pl_output){.rows = buffer});
    }
    return (struct pl_tile_view){.values = is_stored ? state + (size_t)first * lanes : buffer,
                                 .length = (size_t)(end - first) * lanes,
                                 .first_point = row * lanes,
                                 .offset = row * lanes};
}
