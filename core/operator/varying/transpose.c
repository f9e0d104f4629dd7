#include "operator/varying/matrix.h"

#include "base/memory.h"
#include "operator/circulant/stencil.h"

#include <stdlib.h>

/* Of the integers that equal `index` modulo size, the nearest to `near`. */
static ptrdiff_t nearest_to(ptrdiff_t near, size_t index, size_t size)
{
    const ptrdiff_t least = near - (ptrdiff_t)(size / 2);
    const ptrdiff_t ahead = (ptrdiff_t)index - least;
    return least +
           (ahead >= 0 && ahead < (ptrdiff_t)size ? ahead : (ptrdiff_t)pl_wrap(ahead, size));
}

/* Of the offsets along an axis that stand for this place, the nearest to the shape's middle. */
static ptrdiff_t near_middle(const struct pl_shape *shape, size_t axis, size_t place, size_t size)
{
    return nearest_to(shape->first[axis] + (ptrdiff_t)(shape->count[axis] / 2), place, size);
}

/* Widens a shape, which may be empty, along an axis to hold this place. `own` is that of the
 * shape's own grid point. */
static void include_place(struct pl_shape *shape, size_t axis, size_t place, size_t own,
                          size_t size)
{
    if (shape->count[axis] == 0) {
        shape->first[axis] = nearest_to((ptrdiff_t)own, place, size);
        shape->count[axis] = 1;
        return;
    }
    const ptrdiff_t end = shape->first[axis] + (ptrdiff_t)shape->count[axis];
    const ptrdiff_t at = near_middle(shape, axis, place, size);
    shape->first[axis] = at < shape->first[axis] ? at : shape->first[axis];
    shape->count[axis] = (size_t)((at < end ? end : at + 1) - shape->first[axis]);
}

/* Widens each column's window to hold its entries, or with `fill` copies them into it. */
static void visit_entries(const struct pl_matrix *matrix, struct pl_window *columns, bool fill)
{
    const size_t nx = matrix->space.grid.axes[0].size;
    const size_t ny = matrix->space.grid.axes[1].size;
    for (size_t j = 0; j < matrix->count; j++) {
        const struct pl_window *row = &matrix->windows[j];
        const double *weight = row->weights;
        const size_t row_x = j % nx;
        const size_t row_y = j / nx;
        for (size_t l = 0; l < row->shape.count[1]; l++) {
            const size_t y = pl_wrap(row->shape.first[1] + (ptrdiff_t)l, ny);
            size_t x = pl_wrap(row->shape.first[0], nx);
            for (size_t k = 0; k < row->shape.count[0]; k++, weight++, x = x + 1 < nx ? x + 1 : 0) {
                struct pl_shape *shape = &columns[y * nx + x].shape;
                if (*weight != 0 && fill) {
                    const struct pl_offset at = {
                        {near_middle(shape, 0, row_x, nx), near_middle(shape, 1, row_y, ny)}};
                    columns[y * nx + x].weights[pl_shape_index(shape, at)] = *weight;
                } else if (*weight != 0) {
                    include_place(shape, 0, row_x, x, nx);
                    include_place(shape, 1, row_y, y, ny);
                }
            }
        }
    }
}

bool pl_matrix_transpose(struct pl_matrix *matrix, struct pl_error *error)
{
    struct pl_window *columns = pl_allocate(matrix->count, sizeof *columns, error);
    if (columns == NULL) {
        return false;
    }
    visit_entries(matrix, columns, false);
    const size_t nx = matrix->space.grid.axes[0].size;
    size_t capacity = 0;
    for (size_t j = 0; j < matrix->count; j++) {
        if (columns[j].shape.count[0] == 0) {
            columns[j].shape =
                (struct pl_shape){{(ptrdiff_t)(j % nx), (ptrdiff_t)(j / nx)}, {1, 1}};
        }
        capacity += pl_shape_size(&columns[j].shape);
    }
    double *storage = pl_allocate(capacity, sizeof *storage, error);
    if (storage == NULL) {
        free(columns);
        return false;
    }
    for (size_t j = 0, used = 0; j < matrix->count; used += pl_shape_size(&columns[j++].shape)) {
        columns[j].weights = storage + used;
    }
    visit_entries(matrix, columns, true);
    free(matrix->windows);
    free(matrix->weights);
    matrix->windows = columns;
    matrix->weights = storage;
    matrix->capacity = capacity;
    return true;
}
