/* The stepper of an explicit stencil.
 *
 * A state that outgrows the cache takes several steps a tile at a time. A tile starts with a
 * margin and loses some of it in each step, so neighbours compute their overlap twice. Each value
 * comes from the same operations either way, so the bits do not depend on the tiling. */
#include "operator/circulant/methods.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "operator/kernels/passes.h"

#include <stdlib.h>

enum {
    CACHED_BYTES = 256 * 1024, /* the largest state that is stepped whole */
    TILE_BYTES = 64 * 1024,
    MARGIN_SHARE = 8, /* a margin is at most this fraction of a tile */
};

static size_t tile_rows(const struct pl_space *space)
{
    return TILE_BYTES / sizeof(double) / space->lanes;
}

static size_t tile_length(const struct pl_passes *self)
{
    return self->depth > 1 ? (TILE_BYTES + TILE_BYTES / MARGIN_SHARE) / sizeof(double) : 0;
}

/* A state, the gathering buffer and two tiles, in one block. */
static bool open_work(const struct pl_stepper *stepper, void **work, struct pl_error *error)
{
    const struct pl_passes *self = (const struct pl_passes *)stepper;
    *work = pl_allocate(stepper->space.length + pl_row_stencil_buffer(&self->rows) +
                            2 * tile_length(self),
                        sizeof(double), error);
    return *work != NULL;
}

static void step_tiles(const struct pl_passes *self, size_t steps, const double *from,
                       struct pl_output to, double *buffer)
{
    const struct pl_space *space = &self->base.space;
    const struct pl_stencil *stencil = &self->rows.stencil;
    double *const first_tile = buffer + pl_row_stencil_buffer(&self->rows);
    const struct pl_output tiles[2] = {{.rows = first_tile},
                                       {.rows = first_tile + tile_length(self)}};
    for (size_t row = 0; row < space->rows; row += tile_rows(space)) {
        const size_t reach = stencil->shape.count[0] - 1;
        size_t rows = pl_least(space->rows - row, tile_rows(space)) + (steps - 1) * reach;
        const ptrdiff_t first = (ptrdiff_t)row + (ptrdiff_t)(steps - 1) * stencil->shape.first[0];
        pl_row_stencil_apply(&self->rows, from, first, first + (ptrdiff_t)rows, buffer, tiles[0]);
        for (size_t step = 1; step < steps; step++) {
            rows -= reach;
            const struct pl_output out =
                step + 1 == steps ? pl_output_from(to, row * space->lanes) : tiles[step % 2];
            self->rows.kernels->apply(stencil->weights, stencil->shape.count[0],
                                      tiles[(step - 1) % 2].rows, &out, rows);
        }
    }
}

static void pass(const struct pl_passes *self, size_t steps, const double *from,
                 struct pl_output to, double *buffer)
{
    if (steps == 1) {
        pl_row_stencil_apply(&self->rows, from, 0, (ptrdiff_t)self->base.space.rows, buffer, to);
    } else {
        step_tiles(self, steps, from, to, buffer);
    }
}

static void destroy(struct pl_stepper *stepper)
{
    pl_row_stencil_free(&((struct pl_passes *)stepper)->rows);
    free(stepper);
}

struct pl_stepper *pl_explicit_stepper(const struct pl_kernels *kernels,
                                       const struct pl_stencil *stencil,
                                       const struct pl_space *space, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {.open = open_work,
                                                      .close = pl_stepper_free_work,
                                                      .advance = pl_passes_advance,
                                                      .destroy = destroy,
                                                      .advance_fused = pl_passes_advance_fused};
    struct pl_passes *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        return NULL;
    }
    self->base = pl_linear_stepper(&methods, space);
    self->pass = pass;
    /* The most that a step moves either end of a tile, or narrows it. */
    const size_t reach = (size_t)labs(stencil->shape.first[0]) + stencil->shape.count[0];
    const bool tiled = space->length * sizeof(double) > CACHED_BYTES;
    self->depth = tiled ? 1 + tile_rows(space) / MARGIN_SHARE / reach : 1;
    const ptrdiff_t margin = (ptrdiff_t)((self->depth - 1) * reach);
    if (!pl_row_stencil_make(kernels, stencil, space, -margin, (ptrdiff_t)space->rows + margin,
                             &self->rows, error)) {
        free(self);
        return NULL;
    }
    return &self->base;
}
