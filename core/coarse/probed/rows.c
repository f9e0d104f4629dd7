#include "coarse/probed/rows.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "operator/circulant/stencil.h"

#include <math.h>
#include <stdlib.h>

double pl_window_block_size(const struct pl_window *window, size_t components, size_t k)
{
    const size_t block = components * components;
    double size = 0;
    for (size_t i = 0; i < block; i++) {
        size += fabs(window->weights[k * block + i]);
    }
    return size;
}

void pl_window_shorten(struct pl_window *window, size_t components, bool at_start)
{
    window->count--;
    window->start += at_start;
    window->weights += at_start ? components * components : 0;
}

static double trim_end(struct pl_window *window, size_t components, bool at_start, double tolerance)
{
    double cut = 0;
    while (window->count > 1) {
        const size_t end = at_start ? 0 : window->count - 1;
        const double more = cut + pl_window_block_size(window, components, end);
        if (more > tolerance) {
            break;
        }
        cut = more;
        pl_window_shorten(window, components, at_start);
    }
    return cut;
}

double pl_window_trim(struct pl_window *window, size_t components, double tolerance)
{
    const double cut = trim_end(window, components, true, tolerance);
    return cut + trim_end(window, components, false, tolerance);
}

size_t pl_rows_width(const struct pl_rows *rows)
{
    size_t width = 1;
    for (size_t j = 0; j < rows->nx; j++) {
        width = pl_most(width, rows->windows[j].count);
    }
    return width;
}

/* Of the integers that equal `index` modulo nx, the nearest to `near`. */
static ptrdiff_t nearest_to(ptrdiff_t near, size_t index, size_t nx)
{
    const ptrdiff_t least = near - (ptrdiff_t)(nx / 2);
    const ptrdiff_t ahead = (ptrdiff_t)index - least;
    return least + (ahead >= 0 && ahead < (ptrdiff_t)nx ? ahead : (ptrdiff_t)pl_wrap(ahead, nx));
}

/* Widens a window, which may be empty, to hold grid point j. */
static void include_point(struct pl_window *window, size_t j, size_t own, size_t nx)
{
    if (window->count == 0) {
        *window = (struct pl_window){nearest_to((ptrdiff_t)own, j, nx), 1, NULL};
        return;
    }
    const ptrdiff_t end = window->start + (ptrdiff_t)window->count;
    const ptrdiff_t point = nearest_to(window->start + (ptrdiff_t)(window->count / 2), j, nx);
    window->start = point < window->start ? point : window->start;
    window->count = (size_t)((point < end ? end : point + 1) - window->start);
}

/* Finds the columns' windows, or once they have their weights' storage, fills that. */
static void visit_entries(const struct pl_rows *rows, struct pl_window *columns, bool fill)
{
    const size_t nx = rows->nx;
    for (size_t j = 0; j < nx; j++) {
        const struct pl_window *row = &rows->windows[j];
        size_t point = pl_wrap(row->start, nx);
        for (size_t k = 0; k < row->count; k++, point = point + 1 < nx ? point + 1 : 0) {
            struct pl_window *column = &columns[point];
            if (row->weights[k] != 0 && fill) {
                const ptrdiff_t middle = column->start + (ptrdiff_t)(column->count / 2);
                column->weights[nearest_to(middle, j, nx) - column->start] = row->weights[k];
            } else if (row->weights[k] != 0) {
                include_point(column, j, point, nx);
            }
        }
    }
}

bool pl_rows_transpose(struct pl_rows *rows, struct pl_error *error)
{
    struct pl_window *columns = pl_allocate(rows->nx, sizeof *columns, error);
    if (columns == NULL) {
        return false;
    }
    visit_entries(rows, columns, false);
    size_t capacity = 0;
    for (size_t j = 0; j < rows->nx; j++) {
        if (columns[j].count == 0) {
            include_point(&columns[j], j, j, rows->nx);
        }
        capacity += columns[j].count;
    }
    double *storage = pl_allocate(capacity, sizeof *storage, error);
    if (storage == NULL) {
        free(columns);
        return false;
    }
    for (size_t j = 0, used = 0; j < rows->nx; used += columns[j++].count) {
        columns[j].weights = storage + used;
    }
    visit_entries(rows, columns, true);
    free(rows->windows);
    free(rows->storage);
    *rows = (struct pl_rows){rows->nx, 1, columns, storage, capacity};
    return true;
}
