#include "operator/varying/diagonals.h"

#include "base/memory.h"

bool pl_diagonals_make(const struct pl_space *space, ptrdiff_t first, size_t count,
                       struct pl_diagonals *shape, struct pl_error *error)
{
    *shape = (struct pl_diagonals){.space = *space, .first = first, .count = count};
    const struct pl_stencil offsets = {PL_LINE_SHAPE(first, count), NULL};
    return pl_row_stencil_make(space->kernels, &offsets, space, 0, (ptrdiff_t)space->rows,
                               &shape->rows, error);
}

void pl_diagonals_free(struct pl_diagonals *shape)
{
    pl_row_stencil_free(&shape->rows);
}

double *pl_diagonals_create(const struct pl_diagonals *shape, struct pl_error *error)
{
    return pl_states_create(&shape->space, shape->count, error);
}

void pl_diagonals_add_identity(const struct pl_diagonals *shape, double value, double *entries)
{
    const struct pl_space *space = &shape->space;
    double *diagonal = entries + pl_diagonals_index(shape, 0, 0);
    for (size_t row = 0; row < space->rows; row++, diagonal += shape->count * space->lanes) {
        for (size_t lane = 0, j = row; j < space->size; lane++, j += space->rows) {
            diagonal[lane] += value;
        }
    }
}

void pl_diagonals_apply(const struct pl_diagonals *shape, const double *entries, const double *from,
                        struct pl_output out, double *buffer)
{
    pl_row_stencil_apply_varying(&shape->rows, entries, from, 0, (ptrdiff_t)shape->space.rows,
                                 buffer, out);
}
