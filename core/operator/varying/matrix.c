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

struct pl_shape pl_matrix_box(const struct pl_matrix *matrix)
{
    struct pl_shape box = PL_LINE_SHAPE(0, 1);
    for (size_t i = 0; i < matrix->count; i++) {
        for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
            box.count[a] = pl_most(box.count[a], matrix->windows[i].shape.count[a]);
        }
    }
    return box;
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

/* In PL_PACKED, the columns from one line of the grid to the next. */
static size_t pitch_of(const struct pl_grid *grid, const struct pl_shape *box)
{
    return (grid->axes[0].size + box->count[0]) * grid->components;
}

/* The kernel takes each line of a window as a window of its own, and their sums are added up. */
static void apply_packed_boxes(const struct pl_matrix *matrix, const double *from, double *to,
                               double *work)
{
    const struct pl_space *space = &matrix->space;
    const size_t entries = matrix->shape.count[0] * space->grid.components;
    const size_t lines = matrix->shape.count[1];
    const size_t length = space->grid.axes[0].size * space->grid.components;
    const size_t pitch = pitch_of(&space->grid, &matrix->shape);
    double *values = work;
    double *sums = values + space->size;
    double *columns = sums + space->size;
    pl_state_unpack(space, from, values);
    for (size_t y = 0; y < space->grid.axes[1].size; y++) {
        memcpy(columns + y * pitch, values + y * length, length * sizeof *values);
        memcpy(columns + y * pitch + length, values + y * length, entries * sizeof *values);
    }
    for (size_t row = 0; row < space->size; row += length) {
        space->kernels->apply_windows(matrix->weights + row * lines * (entries + 1), entries,
                                      columns, sums, 1, length * lines);
        for (size_t i = 0; i < length; i++) {
            double sum = 0;
            for (size_t l = 0; l < lines; l++) {
                sum += sums[i * lines + l];
            }
            values[row + i] = sum;
        }
    }
    pl_state_pack(space, values, to);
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
        (space->grid.dimensions > 1 ? apply_packed_boxes : apply_packed)(matrix, from, out.rows,
                                                                         work);
        break;
    case PL_DIAGONALS:
        pl_row_stencil_apply_varying(&matrix->gathering, matrix->weights, from, 0,
                                     (ptrdiff_t)space->rows, work, out);
        break;
    }
}

size_t pl_matrix_work_length(const struct pl_matrix *matrix)
{
    const struct pl_space *space = &matrix->space;
    if (matrix->layout != PL_PACKED) {
        return matrix->layout == PL_DIAGONALS ? pl_row_stencil_buffer(&matrix->gathering) : 0;
    }
    const size_t columns = pitch_of(&space->grid, &matrix->shape) * space->grid.axes[1].size;
    return pl_aligned_count(columns + OVERRUN + (space->grid.dimensions > 1 ? 2 * space->size : 0));
}

struct block {
    struct pl_shape box;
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
    const struct pl_grid *grid = &matrix->space.grid;
    const struct pl_shape *box = &packing->block->box;
    const size_t c = grid->components;
    const size_t stride = box->count[0] * c + 1;
    const size_t end = (share + 1) * matrix->count / packing->shares;
    for (size_t j = share * matrix->count / packing->shares; j < end; j++) {
        const struct pl_window *window = &matrix->windows[j];
        const size_t count = window->shape.count[0];
        const size_t x = pl_wrap(window->shape.first[0], grid->axes[0].size);
        double *line = memset(packing->block->rows + j * c * box->count[1] * stride, 0,
                              c * box->count[1] * stride * sizeof *line);
        for (size_t to = 0; to < c; to++) {
            for (size_t l = 0; l < box->count[1]; l++, line += stride) {
                const size_t y = pl_wrap(window->shape.first[1] + (ptrdiff_t)l, grid->axes[1].size);
                line[0] = (double)(y * pitch_of(grid, box) + x * c);
                for (size_t from = 0; l < window->shape.count[1] && from < c; from++) {
                    for (size_t k = 0; k < count; k++) {
                        line[1 + k * c + from] =
                            window->weights[((l * count + k) * c + to) * c + from];
                    }
                }
            }
        }
    }
    return true;
}

void *pl_matrix_pack(const struct pl_matrix *matrix, size_t threads, size_t *bytes,
                     struct pl_error *error)
{
    const struct pl_shape box = pl_matrix_box(matrix);
    const size_t used =
        matrix->space.size * box.count[1] * (box.count[0] * matrix->space.grid.components + 1);
    const size_t length = pl_aligned_count(used + OVERRUN);
    *bytes = sizeof(struct block) + length * sizeof(double);
    struct block *block = pl_allocate_unset(1, *bytes, error);
    if (block == NULL) {
        return NULL;
    }
    memset(block, 0, sizeof *block);
    memset(block->rows + used, 0, (length - used) * sizeof(double));
    block->box = box;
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
    return (struct pl_matrix){*space, PL_PACKED, packed->rows, .shape = packed->box};
}

double pl_matrix_bytes(const struct pl_grid *grid, size_t entries)
{
    const double lines =
        grid->dimensions > 1 ? sqrt((double)entries / (double)grid->components) : 1;
    return (double)pl_grid_values(grid) * ((double)entries + lines) * sizeof(double) +
           3 * PL_ALIGNMENT;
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
