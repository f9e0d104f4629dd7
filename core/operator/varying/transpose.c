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

/* Widens a window, which may be empty, to hold grid point j. */
static void include_point(struct pl_window *window, size_t j, size_t own, size_t size)
{
    if (window->shape.count[0] == 0) {
        *window = pl_line_window(nearest_to((ptrdiff_t)own, j, size), 1, NULL);
        return;
    }
    const ptrdiff_t end = window->shape.first[0] + (ptrdiff_t)window->shape.count[0];
    const ptrdiff_t point =
        nearest_to(window->shape.first[0] + (ptrdiff_t)(window->shape.count[0] / 2), j, size);
    window->shape.first[0] = point < window->shape.first[0] ? point : window->shape.first[0];
    window->shape.count[0] = (size_t)((point < end ? end : point + 1) - window->shape.first[0]);
}

/* Widens each column's window to hold its entries, or with `fill` copies them into it. */
static void visit_entries(const struct pl_matrix *matrix, struct pl_window *columns, bool fill)
{
    const size_t size = matrix->count;
    for (size_t j = 0; j < size; j++) {
        const struct pl_window *row = &matrix->windows[j];
        size_t point = pl_wrap(row->shape.first[0], size);
        for (size_t k = 0; k < row->shape.count[0]; k++, point = point + 1 < size ? point + 1 : 0) {
            struct pl_window *column = &columns[point];
            if (row->weights[k] != 0 && fill) {
                const ptrdiff_t middle =
                    column->shape.first[0] + (ptrdiff_t)(column->shape.count[0] / 2);
                column->weights[nearest_to(middle, j, size) - column->shape.first[0]] =
                    row->weights[k];
            } else if (row->weights[k] != 0) {
                include_point(column, j, point, size);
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
    size_t capacity = 0;
    for (size_t j = 0; j < matrix->count; j++) {
        if (columns[j].shape.count[0] == 0) {
            include_point(&columns[j], j, j, matrix->count);
        }
        capacity += columns[j].shape.count[0];
    }
    double *storage = pl_allocate(capacity, sizeof *storage, error);
    if (storage == NULL) {
        free(columns);
        return false;
    }
    for (size_t j = 0, used = 0; j < matrix->count; used += columns[j++].shape.count[0]) {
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
