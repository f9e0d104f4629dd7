#include "operator/varying/window.h"

#include <string.h>

/* Keeps `count` slices from slice `first` on. */
static void keep_slices(struct pl_window *window, size_t components, size_t axis, size_t first,
                        size_t count)
{
    const struct pl_slices slices = pl_window_slices(window, components, axis);
    window->shape.count[axis] = count;
    window->shape.first[axis] += (ptrdiff_t)first;
    window->weights += first * slices.length;
    for (size_t r = 1; r < slices.runs; r++) {
        memmove(window->weights + r * count * slices.length,
                window->weights + r * slices.count * slices.length,
                count * slices.length * sizeof(double));
    }
}

void pl_window_shorten(struct pl_window *window, size_t components, size_t axis, bool at_start)
{
    keep_slices(window, components, axis, at_start, window->shape.count[axis] - 1);
}

static double trim_end(struct pl_window *window, size_t components, size_t axis, bool at_start,
                       double tolerance)
{
    const size_t count = window->shape.count[axis];
    double cut = 0;
    size_t removed = 0;
    for (; removed + 1 < count; removed++) {
        const size_t end = at_start ? removed : count - 1 - removed;
        const double more = cut + pl_window_slice_size(window, components, axis, end);
        if (more > tolerance) {
            break;
        }
        cut = more;
    }
    if (removed > 0) {
        keep_slices(window, components, axis, at_start ? removed : 0, count - removed);
    }
    return cut;
}

double pl_window_trim(struct pl_window *window, size_t components, double tolerance)
{
    double cut = 0;
    for (size_t axis = PL_MAX_DIMENSIONS; axis-- > 0;) {
        cut += trim_end(window, components, axis, true, tolerance);
        cut += trim_end(window, components, axis, false, tolerance);
    }
    return cut;
}
