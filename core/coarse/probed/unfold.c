#include "coarse/probed/unfold.h"

#include "operator/circulant/stencil.h"

#include <math.h>

/* What rounding may leave of a prediction, relative to the response. */
static const double rounding = 1e-13;

/* The rows of grid point j. */
struct row {
    const struct pl_responses *responses;
    size_t points, components, j;
};

/* The weight on component `from` of grid point k, or on any other tooth of its comb. */
static double weight(const struct row *row, size_t to, size_t k, size_t from)
{
    const struct pl_responses *responses = row->responses;
    const size_t comb = PL_TRIAL_VECTORS + responses->colours[k] * row->components + from;
    return responses->values[comb * responses->stride + row->j * row->components + to];
}

static size_t next_point(const struct row *row, size_t k)
{
    return k + 1 < row->points ? k + 1 : 0;
}

/* What a window misses of each trial's response. One sum over the components serves for them all,
 * with factors that differ so that they do not cancel. */
struct defect {
    double of[PL_TRIAL_VECTORS];
};

static double factor_of(size_t component)
{
    return 1 + 0.618034 * (double)component;
}

static struct defect defect_of_nothing(const struct row *row)
{
    const struct pl_responses *responses = row->responses;
    struct defect defect = {{0}};
    for (size_t t = 0; t < PL_TRIAL_VECTORS; t++) {
        const double *values = responses->values + t * responses->stride;
        for (size_t to = 0; to < row->components; to++) {
            defect.of[t] += factor_of(to) * values[row->j * row->components + to];
        }
    }
    return defect;
}

/* Takes grid point k into the window (sign 1), or out of it (sign -1). */
static inline void count_point(const struct row *row, size_t k, double sign, struct defect *defect)
{
    const struct pl_responses *responses = row->responses;
    for (size_t to = 0; to < row->components; to++) {
        for (size_t from = 0; from < row->components; from++) {
            const double scaled = sign * factor_of(to) * weight(row, to, k, from);
            const double *trial = responses->trials + k * row->components + from;
            for (size_t t = 0; t < PL_TRIAL_VECTORS; t++) {
                defect->of[t] -= scaled * trial[t * responses->stride];
            }
        }
    }
}

static double size_of(const struct defect *defect)
{
    double size = 0;
    for (size_t t = 0; t < PL_TRIAL_VECTORS; t++) {
        size += fabs(defect->of[t]) / PL_TRIAL_VECTORS;
    }
    return size;
}

/* Slides the window over `count` starts from *start on. Leaves the best, and returns its defect. */
static double slide(const struct row *row, size_t count, ptrdiff_t *start)
{
    const ptrdiff_t first = *start;
    struct defect defect = defect_of_nothing(row);
    size_t tail = pl_wrap(first, row->points);
    size_t head = tail;
    for (size_t k = 0; k < row->responses->window.count[0]; k++, head = next_point(row, head)) {
        count_point(row, head, 1, &defect);
    }
    double least = size_of(&defect);
    for (size_t shift = 1; shift < count; shift++) {
        count_point(row, tail, -1, &defect);
        count_point(row, head, 1, &defect);
        tail = next_point(row, tail);
        head = next_point(row, head);
        if (size_of(&defect) < least) {
            least = size_of(&defect);
            *start = first + (ptrdiff_t)shift;
        }
    }
    return least;
}

/* Tries the expected start, then those near it, then all. */
static bool place(const struct row *row, double tolerance, ptrdiff_t *start)
{
    const struct defect response = defect_of_nothing(row);
    const double allowed = fmax(tolerance, rounding * (1 + size_of(&response)));
    const size_t reaches[] = {0, row->responses->window.count[0] / 2, row->points / 2};
    const ptrdiff_t expected = *start;
    for (size_t i = 0; i < sizeof reaches / sizeof *reaches; i++) {
        *start = expected - (ptrdiff_t)reaches[i];
        if (slide(row, 2 * reaches[i] + 1, start) <= allowed) {
            return true;
        }
    }
    return false;
}

/* A window around the whole grid begins and ends where the weights are smallest. */
static ptrdiff_t quietest_start(const struct row *row)
{
    double least = INFINITY;
    ptrdiff_t start = 0;
    for (size_t k = 0; k < row->points; k++) {
        double size = 0;
        for (size_t to = 0; to < row->components; to++) {
            for (size_t from = 0; from < row->components; from++) {
                size += fabs(weight(row, to, k, from)) +
                        fabs(weight(row, to, next_point(row, k), from));
            }
        }
        if (size < least) {
            least = size;
            start = (ptrdiff_t)k + 1;
        }
    }
    return start;
}

static void gather(const struct row *row, struct pl_window *window)
{
    double *next = window->weights;
    size_t point = pl_wrap(window->shape.first[0], row->points);
    for (size_t k = 0; k < window->shape.count[0]; k++, point = next_point(row, point)) {
        for (size_t to = 0; to < row->components; to++) {
            for (size_t from = 0; from < row->components; from++) {
                *next++ = weight(row, to, point, from);
            }
        }
    }
}

bool pl_unfold(const struct pl_responses *responses, double tolerance, struct pl_matrix *rows)
{
    ptrdiff_t start = responses->window.first[0];
    for (size_t j = 0; j < rows->count; j++, start++) {
        const struct row row = {responses, rows->count, rows->space.grid.components, j};
        if (responses->window.count[0] == rows->count) {
            start = quietest_start(&row);
        } else if (!place(&row, tolerance, &start)) {
            return false;
        }
        /* Of the starts that are equal modulo points, that of the window nearest to the row. */
        const ptrdiff_t farthest =
            (ptrdiff_t)j - (ptrdiff_t)(rows->count + responses->window.count[0]) / 2;
        rows->windows[j].shape = responses->window;
        rows->windows[j].shape.first[0] =
            farthest + (ptrdiff_t)pl_wrap(start - farthest, rows->count);
        gather(&row, &rows->windows[j]);
    }
    return true;
}
