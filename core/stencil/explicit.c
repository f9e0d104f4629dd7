/* The stepper of an explicit stencil.
 *
 * A state that outgrows the cache takes several steps a tile at a time. A tile starts with a
 * margin and loses some of it in each step, so neighbours compute their overlap twice. Each value
 * comes from the same operations either way, so the bits do not depend on the tiling. */
#include "stencil/methods.h"

#include "base/memory.h"
#include "base/order.h"
#include "stencil/rows.h"

#include <stdlib.h>

enum {
    CACHED_BYTES = 256 * 1024, /* the largest state that is stepped whole */
    TILE_BYTES = 64 * 1024,
    MARGIN_SHARE = 8, /* a margin is at most this fraction of a tile */
};

struct explicit_stepper {
    struct pl_stepper base;
    struct pl_row_stencil rows;
    size_t tile_rows;
    size_t depth; /* the most steps in one pass over the state */
};

static size_t tile_length(const struct explicit_stepper *self)
{
    return self->depth > 1 ? (TILE_BYTES + TILE_BYTES / MARGIN_SHARE) / sizeof(double) : 0;
}

/* A state, the gathering buffer and two tiles, in one block. */
static bool open_work(const struct pl_stepper *stepper, void **work, struct pl_error *error)
{
    const struct explicit_stepper *self = (const struct explicit_stepper *)stepper;
    *work = pl_allocate(stepper->space.length + pl_row_stencil_buffer(&self->rows) +
                            2 * tile_length(self),
                        sizeof(double), error);
    return *work != NULL;
}

static void step_tiles(const struct explicit_stepper *self, size_t steps, const double *from,
                       struct pl_output to, double *buffer)
{
    const struct pl_space *space = &self->base.space;
    const struct pl_stencil *stencil = &self->rows.stencil;
    double *const first_tile = buffer + pl_row_stencil_buffer(&self->rows);
    const struct pl_output tiles[2] = {{.rows = first_tile},
                                       {.rows = first_tile + tile_length(self)}};
    for (size_t row = 0; row < space->rows; row += self->tile_rows) {

        const size_t reach = stencil->count - 1;
        size_t rows = pl_least(space->rows - row, self->tile_rows) + (steps - 1) * reach;
        const ptrdiff_t first = (ptrdiff_t)row + (ptrdiff_t)(steps - 1) * stencil->first;
        pl_row_stencil_apply(&self->rows, from, first, first + (ptrdiff_t)rows, buffer, tiles[0]);
        for (size_t step = 1; step < steps; step++) {
            rows -= reach;
            const struct pl_output out =
                step + 1 == steps ? pl_output_from(to, row * space->lanes) : tiles[step % 2];
            self->rows.kernels->apply(stencil->weights, stencil->count, tiles[(step - 1) % 2].rows,
                                      out, rows);
        }
    }
}

static void advance_adding(const struct pl_stepper *stepper, void *work, size_t count,
                           const double *from, double a, const double *x, double *to)
{
    const struct explicit_stepper *self = (const struct explicit_stepper *)stepper;
    double *spare = work;
    double *buffer = spare + stepper->space.length;
    for (size_t passes = (count + self->depth - 1) / self->depth; passes > 0; passes--) {
        const struct pl_output out = {passes % 2 == 1 ? to : spare, passes == 1 ? x : NULL, a};
        const size_t steps = self->depth == 1 ? 1 : count / passes;
        if (steps == 1) {
            pl_row_stencil_apply(&self->rows, from, 0, (ptrdiff_t)stepper->space.rows, buffer, out);
        } else {
            step_tiles(self, steps, from, out, buffer);
        }
        count -= steps;
        from = out.rows;
    }
    pl_state_clear_padding(&stepper->space, to);
}

static bool advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                    const double *from, double *to, struct pl_error *error)
{
    (void)first, (void)error;
    advance_adding(stepper, work, count, from, 0, NULL, to);
    return true;
}

static void destroy(struct pl_stepper *stepper)
{
    pl_row_stencil_free(&((struct explicit_stepper *)stepper)->rows);
    free(stepper);
}

struct pl_stepper *pl_explicit_stepper(const struct pl_kernels *kernels,
                                       const struct pl_stencil *stencil,
                                       const struct pl_space *space, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {.open = open_work,
                                                      .close = pl_stepper_free_work,
                                                      .advance = advance,
                                                      .destroy = destroy,
                                                      .advance_adding = advance_adding};
    struct explicit_stepper *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        return NULL;
    }
    self->base = pl_linear_stepper(&methods, space);
    self->tile_rows = TILE_BYTES / sizeof(double) / space->lanes;
    /* The most that a step moves either end of a tile, or narrows it. */
    const size_t reach = (size_t)labs(stencil->first) + stencil->count;
    const bool tiled = space->length * sizeof(double) > CACHED_BYTES;
    self->depth = tiled ? 1 + self->tile_rows / MARGIN_SHARE / reach : 1;
    const ptrdiff_t margin = (ptrdiff_t)((self->depth - 1) * reach);
    if (!pl_row_stencil_make(kernels, stencil, space, -margin, (ptrdiff_t)space->rows + margin,
                             &self->rows, error)) {
        free(self);
        return NULL;
    }
    return &self->base;
}
