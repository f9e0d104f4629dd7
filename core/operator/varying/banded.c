/* A row is stored as its start, then its weights. */
#include "operator/varying/banded.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "operator/circulant/stencil.h"
#include "operator/kernels/kernels.h"

#include <string.h>

/* The kernel loads whole vectors, and so reads up to this many doubles past a window. */
enum { OVERRUN = PL_ALIGNMENT / sizeof(double) };

size_t pl_banded_length(const struct pl_banded *shape)
{
    return pl_aligned_count(shape->space.size * (shape->width + 1) + OVERRUN);
}

size_t pl_banded_work_length(const struct pl_banded *shape)
{
    return pl_aligned_count(shape->space.size + 2 * shape->width + OVERRUN);
}

double *pl_banded_set_row(const struct pl_banded *shape, double *entries, size_t row,
                          ptrdiff_t start)
{
    const size_t points = shape->space.size;
    double *stored = entries + row * (shape->width + 1);
    stored[0] = shape->periodic
                    ? (double)pl_wrap(start, points)
                    : (double)pl_clamp(start, -(ptrdiff_t)shape->width, (ptrdiff_t)points);
    return stored + 1;
}

const double *pl_banded_row(const struct pl_banded *shape, const double *entries, size_t row,
                            ptrdiff_t *start)
{
    const double *stored = entries + row * (shape->width + 1);
    *start = (ptrdiff_t)stored[0];
    return stored + 1;
}

void pl_banded_apply(const struct pl_banded *shape, const double *entries, const double *from,
                     double *to, double *work)
{
    const struct pl_space *space = &shape->space;
    const size_t width = shape->width;
    double *values = work + width;
    pl_state_unpack(space, from, values);
    memset(work, 0, width * sizeof *work);
    for (size_t k = 0; k < width + OVERRUN; k++) {
        values[space->size + k] = shape->periodic ? values[k] : 0;
    }
    for (size_t lane = 0, row = 0; row < space->size; lane++, row += space->rows) {
        space->kernels->apply_windows(entries + row * (width + 1), width, values, to + lane,
                                      space->lanes, pl_least(space->rows, space->size - row));
    }
    pl_state_clear_padding(space, to);
}
