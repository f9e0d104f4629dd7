/* A transfer goes axis by axis. A slice is all the values that share one position on an axis and
 * on the axes after it. Each slice of the result is a weighted sum of slices of the source, which
 * are in turn transferred along the axes before. On the first axis, a slice is one grid point. */
#include "grid/transfer.h"

/* How a result is stored: to = weight * result, or to += weight * result. */
struct term {
    double weight;
    bool adds;
};

static void store(struct term term, double result, double *to)
{
    *to = term.adds ? *to + term.weight * result : term.weight * result;
}

static size_t slice_values(const struct pl_grid *grid, size_t axis)
{
    return axis == 0 ? grid->components : slice_values(grid, axis - 1) * grid->axes[axis - 1].size;
}

static size_t last_axis(const struct pl_grid *grid)
{
    return grid->dimensions > 0 ? grid->dimensions - 1 : 0;
}

static void interpolate(const struct pl_grid *from_grid, const struct pl_grid *to_grid,
                        bool has_ends, size_t axis, struct term term, const double *from,
                        double *to)
{
    const size_t from_size = from_grid->axes[axis].size, to_size = to_grid->axes[axis].size;
    const size_t from_slice = slice_values(from_grid, axis), to_slice = slice_values(to_grid, axis);
    const double spacing = 1 / (double)to_size;
    size_t j = 0, rest = 0; /* point k of `to` lies at point j + rest / to_size of `from` */
    for (size_t k = 0; k < to_size; k++, rest += from_size, to += to_slice) {
        for (; rest >= to_size; rest -= to_size) {
            j++;
        }
        const double *left = from + j * from_slice;
        const double *right = j + 1 < from_size ? left + from_slice : has_ends ? left : from;
        const double s = (double)rest * spacing;
        if (axis == 0) {
            for (size_t c = 0; c < to_slice; c++) {
                store(term, (1 - s) * left[c] + s * right[c], &to[c]);
            }
        } else {
            interpolate(from_grid, to_grid, has_ends, axis - 1,
                        (struct term){(1 - s) * term.weight, term.adds}, left, to);
            interpolate(from_grid, to_grid, has_ends, axis - 1,
                        (struct term){s * term.weight, true}, right, to);
        }
    }
}

void pl_linear_interpolation(const struct pl_grid *from_grid, const struct pl_grid *to_grid,
                             bool has_ends, const double *from, double *to)
{
    interpolate(from_grid, to_grid, has_ends, last_axis(to_grid), (struct term){1, false}, from,
                to);
}

static void weigh(const struct pl_grid *from_grid, const struct pl_grid *to_grid, size_t axis,
                  struct term term, const double *from, double *to)
{
    const size_t size = to_grid->axes[axis].size, factor = from_grid->axes[axis].size / size;
    const size_t from_slice = slice_values(from_grid, axis), to_slice = slice_values(to_grid, axis);
    const double spacing = 1 / (double)factor;
    term.weight *= spacing;
    for (size_t j = 0; j < size; j++, to += to_slice) {
        const double *after = from + j * factor * from_slice;
        const double *before = from + (j > 0 ? j - 1 : size - 1) * factor * from_slice;
        for (size_t c = 0; axis == 0 && c < to_slice; c++) {
            double sum = 0;
            for (size_t k = 0; k < factor; k++) {
                const double s = (double)k * spacing;
                sum += (1 - s) * after[k * from_slice + c] + s * before[k * from_slice + c];
            }
            store(term, sum, &to[c]);
        }
        for (size_t k = 0; axis > 0 && k < factor; k++) {
            const double s = (double)k * spacing;
            weigh(from_grid, to_grid, axis - 1,
                  (struct term){(1 - s) * term.weight, term.adds || k > 0}, after + k * from_slice,
                  to);
            weigh(from_grid, to_grid, axis - 1, (struct term){s * term.weight, true},
                  before + k * from_slice, to);
        }
    }
}

void pl_full_weighting(const struct pl_grid *from_grid, const struct pl_grid *to_grid,
                       const double *from, double *to)
{
    weigh(from_grid, to_grid, last_axis(to_grid), (struct term){1, false}, from, to);
}
