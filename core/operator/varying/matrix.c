#include "operator/varying/matrix.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "mgrit/parallel/team.h"

#include <stdlib.h>
#include <string.h>

/* apply_windows loads whole vectors, and so reads up to this many doubles past a window. */
enum { OVERRUN = PL_ALIGNMENT / sizeof(double) };

void pl_matrix_free(struct pl_matrix *matrix)
{
    free(matrix->weights);
    free(matrix->windows);
    free(matrix->points);
    pl_row_stencil_free(&matrix->gathering);
    *matrix = (struct pl_matrix){0};
}

size_t pl_matrix_width(const struct pl_matrix *matrix)
{
    size_t width = pl_most(pl_shape_size(&matrix->shape), 1);
    for (size_t i = 0; i < matrix->count; i++) {
        width = pl_most(width, pl_shape_size(&matrix->windows[i].shape));
    }
    return width;
}

/* Takes the columns in runs that lie in one lane. */
static double window_times(const struct pl_window *window, const struct pl_space *space,
                           const double *state)
{
    const size_t count = window->shape.count[0];
    size_t column = pl_wrap(window->shape.first[0], space->size);
    double sum = 0;
    for (size_t k = 0; k < count; column = column < space->size ? column : 0) {
        const size_t run =
            pl_least(count - k, pl_least(space->rows - column % space->rows, space->size - column));
        size_t index = pl_space_index(space, column);
        for (const size_t end = k + run; k < end; k++, index += space->lanes) {
            sum += window->weights[k] * state[index];
        }
        column += run;
    }
    return sum;
}

static void apply_packed(const struct pl_matrix *matrix, const double *from, double *to,
                         double *values)
{
    const struct pl_space *space = &matrix->space;
    const size_t entries = pl_shape_size(&matrix->shape) * space->grid.components;
    pl_state_unpack(space, from, values);
    for (size_t k = 0; k < entries + OVERRUN; k++) {
        values[space->size + k] = values[k];
    }
    for (size_t lane = 0, row = 0; row < space->size; lane++, row += space->rows) {
        space->kernels->apply_windows(matrix->weights + row * (entries + 1), entries, values,
                                      to + lane, space->lanes,
                                      pl_least(space->rows, space->size - row));
    }
    pl_state_clear_padding(space, to);
}

void pl_matrix_apply(const struct pl_matrix *matrix, const double *from, struct pl_output out,
                     double *work)
{
    const struct pl_space *space = &matrix->space;
    switch (matrix->layout) {
    case PL_WINDOWS:
        for (size_t i = 0; i < matrix->count; i++) {
            const size_t j = matrix->points != NULL ? matrix->points[i] : i;
            out.rows[pl_space_index(space, j)] = window_times(&matrix->windows[i], space, from);
        }
        break;
    case PL_PACKED:
        apply_packed(matrix, from, out.rows, work);
        break;
    case PL_DIAGONALS:
        pl_row_stencil_apply_varying(&matrix->gathering, matrix->weights, from, 0,
                                     (ptrdiff_t)space->rows, work, out);
        break;
    }
}

size_t pl_matrix_work_length(const struct pl_matrix *matrix)
{
    const size_t entries = pl_shape_size(&matrix->shape) * matrix->space.grid.components;
    return matrix->layout == PL_DIAGONALS ? pl_row_stencil_buffer(&matrix->gathering)
           : matrix->layout == PL_PACKED  ? pl_aligned_count(matrix->space.size + entries + OVERRUN)
                                          : 0;
}

struct block {
    size_t width;
    _Alignas(PL_ALIGNMENT) double rows[];
};

struct packing {
    const struct pl_matrix *matrix;
    struct block *block;
    size_t shares;
};

/* Fresh pages take longer than the copying, so each thread is the first to touch its own. */
static bool pack_share(void *context, size_t share, struct pl_error *error)
{
    (void)error;
    const struct packing *packing = context;
    const struct pl_matrix *matrix = packing->matrix;
    const size_t c = matrix->space.grid.components;
    const size_t stride = packing->block->width * c + 1;
    const size_t end = (share + 1) * matrix->count / packing->shares;
    for (size_t j = share * matrix->count / packing->shares; j < end; j++) {
        const struct pl_window *window = &matrix->windows[j];
        for (size_t to = 0; to < c; to++) {
            double *row =
                memset(packing->block->rows + (j * c + to) * stride, 0, stride * sizeof *row);
            row[0] = (double)(pl_wrap(window->shape.first[0], matrix->count) * c);
            for (size_t from = 0; from < c; from++) {
                for (size_t k = 0; k < window->shape.count[0]; k++) {
                    row[1 + k * c + from] = window->weights[(k * c + to) * c + from];
                }
            }
        }
    }
    return true;
}

void *pl_matrix_pack(const struct pl_matrix *matrix, size_t threads, size_t *bytes,
                     struct pl_error *error)
{
    const size_t width = pl_matrix_width(matrix);
    const size_t used = matrix->space.size * (width * matrix->space.grid.components + 1);
    const size_t length = pl_aligned_count(used + OVERRUN);
    *bytes = sizeof(struct block) + length * sizeof(double);
    struct block *block = pl_allocate_unset(1, *bytes, error);
    if (block == NULL) {
        return NULL;
    }
    memset(block, 0, sizeof *block);
    memset(block->rows + used, 0, (length - used) * sizeof(double));
    block->width = width;
    if (!pl_team_run(threads, threads, pack_share, &(struct packing){matrix, block, threads},
                     error)) {
        free(block);
        return NULL;
    }
    return block;
}

struct pl_matrix pl_matrix_packed(const struct pl_space *space, void *block)
{
    struct block *packed = block;
    return (struct pl_matrix){*space, PL_PACKED, packed->rows,
                              .shape = PL_LINE_SHAPE(0, packed->width)};
}

double pl_matrix_bytes(size_t rows, size_t entries)
{
    return (double)rows * ((double)entries + 1) * sizeof(double) + 3 * PL_ALIGNMENT;
}

bool pl_diagonals_make(const struct pl_space *space, struct pl_shape offsets,
                       struct pl_matrix *matrix, struct pl_error *error)
{
    *matrix = (struct pl_matrix){*space, PL_DIAGONALS, .shape = offsets};
    return pl_row_stencil_make(space->kernels, &(struct pl_stencil){offsets, NULL}, space, 0,
                               (ptrdiff_t)space->rows, &matrix->gathering, error);
}

double *pl_diagonals_create(const struct pl_matrix *matrix, struct pl_error *error)
{
    return pl_states_create(&matrix->space, pl_shape_size(&matrix->shape), error);
}

void pl_diagonals_add_identity(const struct pl_matrix *matrix, double value)
{
    const struct pl_space *space = &matrix->space;
    const size_t stride = pl_shape_size(&matrix->shape) * space->lanes;
    double *diagonal = matrix->weights + pl_diagonals_index(matrix, 0, 0);
    for (size_t row = 0; row < space->rows; row++, diagonal += stride) {
        for (size_t lane = 0, j = row; j < space->size; lane++, j += space->rows) {
            diagonal[lane] += value;
        }
    }
}
