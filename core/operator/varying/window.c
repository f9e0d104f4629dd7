#include "operator/varying/window.h"

#include <math.h>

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
    window->shape.count[0]--;
    window->shape.first[0] += at_start;
    window->weights += at_start ? components * components : 0;
}

static double trim_end(struct pl_window *window, size_t components, bool at_start, double tolerance)
{
    double cut = 0;
    while (window->shape.count[0] > 1) {
        const size_t end = at_start ? 0 : window->shape.count[0] - 1;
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
