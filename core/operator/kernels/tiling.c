#include "operator/kernels/tiling.h"

#include "base/memory.h"
#include "base/minmax.h"

#include <string.h>

enum {
    TILE_VALUES = 4096, /* in 1-D */
    MARGIN_SHARE = 8,   /* there, a margin is at most this fraction of a full tile */
    TILE_WIDTH = 256,   /* in 2-D */
    TILE_HEIGHT = 64,
    AHEAD = 2 /* rows, in fetching a state into the cache */
};

static bool is_plane(const struct pl_tiling *tiling)
{
    return tiling->space.grid.dimensions > 1;
}

static size_t pieces(size_t size, size_t piece)
{
    return (size + piece - 1) / piece;
}

/* In 2-D, the values of a row before the tile's own, which are then aligned. */
static size_t indent(const struct pl_tiling *tiling)
{
    return pl_aligned_count(tiling->margin);
}

static void cut_plane(struct pl_tiling *tiling)
{
    const size_t nx = tiling->space.grid.axes[0].size, ny = tiling->space.grid.axes[1].size;
    tiling->width = pl_aligned_count(pieces(nx, pieces(nx, TILE_WIDTH)));
    tiling->rows = pieces(ny, pieces(ny, TILE_HEIGHT));
    tiling->across = pieces(nx, tiling->width);
    tiling->count = tiling->across * pieces(ny, tiling->rows);
    tiling->row_length = tiling->width + 2 * indent(tiling);
    tiling->length = (tiling->rows + 2 * tiling->margin) * tiling->row_length;
    tiling->strides[0] = 1;
    tiling->strides[1] = (ptrdiff_t)tiling->row_length;
    tiling->points = tiling->across * (ny + 2 * tiling->margin) * tiling->row_length;
}

bool pl_tiling_make(const struct pl_space *space, size_t margin, struct pl_tiling *tiling,
                    struct pl_error *error)
{
    *tiling = (struct pl_tiling){.space = *space, .margin = margin};
    if (is_plane(tiling)) {
        cut_plane(tiling);
        return true;
    }
    const size_t most_rows = pl_most(TILE_VALUES / space->lanes, MARGIN_SHARE * margin);
    tiling->rows = pl_least(space->rows, most_rows);
    tiling->count = pieces(space->rows, tiling->rows);
    tiling->row_length = space->lanes;
    tiling->length = pl_aligned_count((tiling->rows + 2 * margin) * space->lanes);
    tiling->strides[0] = (ptrdiff_t)space->lanes;
    tiling->points = (space->rows + 2 * margin) * space->lanes;
    const struct pl_stencil identity = {PL_LINE_SHAPE(0, 1), (double[]){1}};
    return pl_row_stencil_make(space->kernels, &identity, space, -(ptrdiff_t)margin,
                               (ptrdiff_t)(space->rows + margin), &tiling->identity, error);
}

void pl_tiling_free(struct pl_tiling *tiling)
{
    pl_row_stencil_free(&tiling->identity);
}

/* The position of the point `margin` before point j. */
static double position_before(const struct pl_axis *axis, size_t j, size_t margin)
{
    return pl_axis_position(axis, pl_wrap((ptrdiff_t)j - (ptrdiff_t)margin, axis->size));
}

/* In 2-D, the tiles that lie above each other share the points of their margins. */
double *pl_tiling_positions(const struct pl_tiling *tiling, struct pl_error *error)
{
    const struct pl_grid *grid = &tiling->space.grid;
    const size_t height = grid->axes[1].size + 2 * tiling->margin;
    double *positions = pl_allocate(tiling->points, grid->dimensions * sizeof *positions, error);
    for (size_t i = 0; positions != NULL && i < tiling->points; i++) {
        const size_t row = i / tiling->row_length, column = i % tiling->row_length;
        if (is_plane(tiling)) {
            positions[i] = position_before(&grid->axes[0], row / height * tiling->width + column,
                                           indent(tiling));
            positions[tiling->points + i] =
                position_before(&grid->axes[1], row % height, tiling->margin);
        } else {
            positions[i] =
                position_before(&grid->axes[0], column * tiling->space.rows + row, tiling->margin);
        }
    }
    return positions;
}

size_t pl_tiling_buffer(const struct pl_tiling *tiling)
{
    return tiling->length + (is_plane(tiling) ? 0 : pl_row_stencil_buffer(&tiling->identity));
}

/* A tile's own points in 2-D. */
struct rectangle {
    size_t x, y, width, height;
};

static struct rectangle rectangle_of(const struct pl_tiling *tiling, size_t tile)
{
    const struct pl_axis *axes = tiling->space.grid.axes;
    const size_t x = tile % tiling->across * tiling->width;
    const size_t y = tile / tiling->across * tiling->rows;
    return (struct rectangle){x, y, pl_least(tiling->width, axes[0].size - x),
                              pl_least(tiling->rows, axes[1].size - y)};
}

/* A tile's rows lie too far apart for the processor to foresee the next. */
static void prefetch(const double *values, size_t count)
{
    for (size_t j = 0; j < count; j += PL_ALIGNMENT / sizeof *values) {
        __builtin_prefetch(values + j, 0, 2);
    }
}

static struct pl_tile_view view_plane(const struct pl_tiling *tiling, size_t tile, size_t margin,
                                      const double *state, double *buffer)
{
    const size_t nx = tiling->space.grid.axes[0].size, ny = tiling->space.grid.axes[1].size;
    const size_t length = tiling->row_length;
    const struct rectangle own = rectangle_of(tiling, tile);
    const size_t rows = own.height + 2 * margin;
    const size_t left = pl_wrap((ptrdiff_t)own.x - (ptrdiff_t)indent(tiling), nx);
    size_t y = pl_wrap((ptrdiff_t)own.y - (ptrdiff_t)margin, ny);
    for (size_t row = 0; row < rows; row++, y = y + 1 < ny ? y + 1 : 0) {
        if (y + AHEAD < ny) {
            prefetch(state + (y + AHEAD) * nx + own.x, own.width);
        }
        for (size_t done = 0, x = left; done < length; done += nx - x, x = 0) {
            memcpy(buffer + row * length + done, state + y * nx + x,
                   pl_least(length - done, nx - x) * sizeof *buffer);
        }
    }
    const size_t first_row =
        tile % tiling->across * (ny + 2 * tiling->margin) + own.y + tiling->margin - margin;
    return (struct pl_tile_view){buffer, rows * length, first_row * length, tile, margin};
}

struct pl_tile_view pl_tiling_view(const struct pl_tiling *tiling, size_t tile, size_t margin,
                                   const double *state, double *buffer)
{
    if (is_plane(tiling)) {
        return view_plane(tiling, tile, margin, state, buffer);
    }
    const size_t lanes = tiling->space.lanes;
    const size_t row = tile * tiling->rows;
    const ptrdiff_t first = (ptrdiff_t)row - (ptrdiff_t)margin;
    const ptrdiff_t end = (ptrdiff_t)(pl_least(row + tiling->rows, tiling->space.rows) + margin);
    const bool is_stored = first >= 0 && end <= tiling->identity.whole;
    if (!is_stored) {
        pl_row_stencil_apply(&tiling->identity, state, first, end, buffer + tiling->length,
                             (struct pl_output){.rows = buffer});
    }
    return (struct pl_tile_view){is_stored ? state + (size_t)first * lanes : buffer,
                                 (size_t)(end - first) * lanes,
                                 (row + tiling->margin - margin) * lanes, tile, margin};
}

static void store_plane(const struct pl_tiling *tiling, const struct pl_tile_view *view,
                        const struct pl_stage *stage, double *state)
{
    const struct pl_space *space = &tiling->space;
    const struct rectangle own = rectangle_of(tiling, view->index);
    for (size_t row = 0; row < own.height; row++) {
        const size_t first = (view->margin + row) * tiling->row_length + indent(tiling);
        const size_t place = (own.y + row) * space->grid.axes[0].size + own.x;
        if (row + AHEAD < own.height) {
            prefetch(state + place + AHEAD * space->grid.axes[0].size, own.width);
        }
        if (own.width >= space->kernels->lanes) {
            space->kernels->stage(stage, first, own.width, state + place);
        } else {
            double vector[PL_ALIGNMENT / sizeof(double)];
            space->kernels->stage(stage, first, space->kernels->lanes, vector);
            memcpy(state + place, vector, own.width * sizeof *vector);
        }
    }
}

void pl_tiling_store(const struct pl_tiling *tiling, const struct pl_tile_view *view,
                     const struct pl_stage *stage, double *state)
{
    if (is_plane(tiling)) {
        store_plane(tiling, view, stage, state);
        return;
    }
    const size_t skipped = view->margin * tiling->row_length;
    tiling->space.kernels->stage(stage, skipped, view->length - 2 * skipped,
                                 state + view->index * tiling->rows * tiling->row_length);
}
