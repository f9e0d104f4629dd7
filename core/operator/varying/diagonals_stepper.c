/* The entries are many times the size of a state, and reading them would bound the speed. So a pass
 * takes several steps, which follow each other along the rows closely enough to find the entries in
 * the first-level cache.
 *
 * The steps work in place in one array, and each leaves count - 1 rows fewer than it found: a pass
 * begins with a margin from the neighbouring lanes. Each value comes from the same operations
 * however the steps fall into passes. */
#include "operator/varying/diagonals_stepper.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "operator/circulant/methods.h"
#include "operator/kernels/passes.h"

#include <stdlib.h>

enum {
    CACHED_BYTES = 32 * 1024, /* of the entries that a pass has in use */
    ROWS_A_TURN = 16,
    MOST_DEPTH = 16,
    MARGIN_SHARE = 6, /* the margins are at most this fraction of the rows */
};

struct diagonals_stepper {
    struct pl_passes passes;
    double *entries; /* of the rows from `lowest` on, margins included */
    ptrdiff_t lowest;
};

static size_t longest_pass(const struct diagonals_stepper *self)
{
    return self->passes.base.space.rows +
           (self->passes.depth - 1) * (self->passes.rows.stencil.shape.count[0] - 1);
}

/* A state, the gathering buffer and the array of a pass, in one block. */
static bool open_work(const struct pl_stepper *stepper, void **work, struct pl_error *error)
{
    const struct diagonals_stepper *self = (const struct diagonals_stepper *)stepper;
    *work = pl_allocate(stepper->space.length + pl_row_stencil_buffer(&self->passes.rows) +
                            longest_pass(self) * stepper->space.lanes,
                        sizeof(double), error);
    return *work != NULL;
}

static void pass(const struct pl_passes *passes, size_t steps, const double *from,
                 struct pl_output to, double *buffer)
{
    const struct diagonals_stepper *self = (const struct diagonals_stepper *)passes;
    const struct pl_stencil *offsets = &self->passes.rows.stencil;
    const size_t lanes = self->passes.base.space.lanes;
    const size_t lag = offsets->shape.count[0] - 1;
    const size_t longest = self->passes.base.space.rows + (steps - 1) * lag;
    const size_t turn = steps > 1 ? ROWS_A_TURN : longest;
    double *array = buffer + pl_row_stencil_buffer(&self->passes.rows);
    for (size_t front = 0; front < longest; front += turn) {
        const size_t reached = pl_least(front + turn, longest);
        for (size_t step = 0; step < steps && step * lag < reached; step++) {
            const size_t begin = pl_most(front, step * lag) - step * lag;
            const size_t count = reached - step * lag - begin;
            const ptrdiff_t row =
                (ptrdiff_t)begin + (ptrdiff_t)(steps - 1 - step) * offsets->shape.first[0];
            const double *entries =
                self->entries + (size_t)(row - self->lowest) * offsets->shape.count[0] * lanes;
            const struct pl_output out = pl_output_from(
                step + 1 == steps ? to : (struct pl_output){.rows = array}, begin * lanes);
            if (step == 0) {
                pl_row_stencil_apply_varying(&self->passes.rows, entries, from, row,
                                             row + (ptrdiff_t)count, buffer, out);
            } else {
                self->passes.rows.kernels->apply_diagonals(entries, offsets->shape.count[0],
                                                           array + begin * lanes, &out, count);
            }
        }
    }
}

static void destroy(struct pl_stepper *stepper)
{
    struct diagonals_stepper *self = (struct diagonals_stepper *)stepper;
    pl_row_stencil_free(&self->passes.rows);
    free(self->entries);
    free(self);
}

/* Each step keeps behind the one before by as many rows as it reads ahead. */
static size_t choose_depth(const struct pl_matrix *matrix)
{
    const size_t cached_rows =
        CACHED_BYTES / (matrix->shape.count[0] * matrix->space.lanes * sizeof(double));
    const size_t ahead = pl_most(pl_stencil_reach_after(&matrix->gathering.stencil), 1);
    const size_t by_cache = (pl_most(cached_rows, ROWS_A_TURN) - ROWS_A_TURN) / ahead;
    const size_t by_margin = matrix->space.rows / MARGIN_SHARE / matrix->shape.count[0];
    return pl_least(1 + pl_least(by_cache, by_margin), MOST_DEPTH);
}

static void copy_entries(struct diagonals_stepper *self, const struct pl_matrix *matrix)
{
    const struct pl_space *space = &matrix->space;
    for (size_t row = 0; row < longest_pass(self); row++) {
        for (size_t lane = 0; lane < space->lanes; lane++) {
            const size_t j =
                pl_wrap((ptrdiff_t)(lane * space->rows + row) + self->lowest, space->size);
            const double *from =
                matrix->weights + pl_diagonals_index(matrix, j, matrix->shape.first[0]);
            for (size_t k = 0; k < matrix->shape.count[0]; k++) {
                self->entries[(row * matrix->shape.count[0] + k) * space->lanes + lane] =
                    from[k * space->lanes];
            }
        }
    }
}

struct pl_stepper *pl_diagonals_stepper(const struct pl_matrix *matrix, struct pl_error *error)
{
    static const struct pl_stepper_methods methods = {.open = open_work,
                                                      .close = pl_stepper_free_work,
                                                      .advance = pl_passes_advance,
                                                      .destroy = destroy,
                                                      .advance_fused = pl_passes_advance_fused};
    const struct pl_space *space = &matrix->space;
    struct diagonals_stepper *self = pl_allocate(1, sizeof *self, error);
    if (self == NULL) {
        return NULL;
    }
    self->passes.base = pl_linear_stepper(&methods, space);
    self->passes.depth = choose_depth(matrix);
    self->passes.pass = pass;
    self->lowest = (ptrdiff_t)(self->passes.depth - 1) * matrix->shape.first[0];
    const size_t rows = space->rows + (self->passes.depth - 1) * (matrix->shape.count[0] - 1);
    self->entries =
        pl_allocate(rows, matrix->shape.count[0] * space->lanes * sizeof(double), error);
    if (self->entries == NULL ||
        !pl_row_stencil_make(space->kernels, &matrix->gathering.stencil, space, self->lowest,
                             self->lowest + (ptrdiff_t)rows, &self->passes.rows, error)) {
        destroy(&self->passes.base);
        return NULL;
    }
    copy_entries(self, matrix);
    return &self->passes.base;
}
