#include "coarse/probed/unfold.h"

#include "base/minmax.h"
#include "mgrit/parallel/team.h"

#include <math.h>
#include <stdatomic.h>

/* What rounding may leave of a prediction, relative to the response. */
static const double rounding = 1e-13;

/* The rows of grid point j. */
struct row {
    const struct pl_responses *responses;
    size_t nx, ny, components, j;
};

/* The weight on component `from` of grid point k, or on any other tooth of its comb. */
static double weight(const struct row *row, size_t to, size_t k, size_t from)
{
    const struct pl_responses *responses = row->responses;
    const size_t comb = responses->trial_count + responses->colours[k] * row->components + from;
    return responses->values[comb * responses->stride + row->j * row->components + to];
}

static size_t next_place(size_t place, size_t size)
{
    return place + 1 < size ? place + 1 : 0;
}

/* What a window misses of each trial's response. One sum over the components serves for them all,
 * with factors that differ so that they do not cancel. */
struct defect {
    double of[PL_MOST_TRIALS];
};

static double factor_of(size_t component)
{
    return 1 + 0.618034 * (double)component;
}

static struct defect defect_of_nothing(const struct row *row)
{
    const struct pl_responses *responses = row->responses;
    struct defect defect = {{0}};
    for (size_t t = 0; t < responses->trial_count; t++) {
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
            const double *trial = responses->trials + (k * row->components + from) * PL_MOST_TRIALS;
            for (size_t t = 0; t < PL_MOST_TRIALS; t++) {
                defect->of[t] -= scaled * trial[t];
            }
        }
    }
}

static double size_of(const struct row *row, const struct defect *defect)
{
    double size = 0;
    for (size_t t = 0; t < PL_MOST_TRIALS; t++) {
        size += fabs(defect->of[t]);
    }
    return size / (double)row->responses->trial_count;
}

/* The same for the window's points at one x. Its first line is y. */
static inline void count_slice(const struct row *row, size_t x, size_t y, double sign,
                               struct defect *defect)
{
    for (size_t l = 0; l < row->responses->window.count[1]; l++, y = next_place(y, row->ny)) {
        count_point(row, y * row->nx + x, sign, defect);
    }
}

struct placing {
    struct pl_offset start;
    double defect;
};

/* Slides the window along x over `count` starts from `first` on, and keeps the best in `best`. */
static void slide(const struct row *row, struct pl_offset first, size_t count, struct placing *best)
{
    struct defect defect = defect_of_nothing(row);
    const size_t y = pl_wrap(first.along[1], row->ny);
    size_t tail = pl_wrap(first.along[0], row->nx);
    size_t head = tail;
    for (size_t k = 0; k < row->responses->window.count[0]; k++, head = next_place(head, row->nx)) {
        count_slice(row, head, y, 1, &defect);
    }
    for (size_t shift = 0; shift < count; shift++, first.along[0]++) {
        if (shift > 0) {
            count_slice(row, tail, y, -1, &defect);
            count_slice(row, head, y, 1, &defect);
            tail = next_place(tail, row->nx);
            head = next_place(head, row->nx);
        }
        if (size_of(row, &defect) < best->defect) {
            *best = (struct placing){first, size_of(row, &defect)};
        }
    }
}

/* Tries the expected start, then those ever farther from it. A window that spans an axis stays
 * where it is along that axis. */
static bool place(const struct row *row, double tolerance, struct pl_offset *start)
{
    const struct defect response = defect_of_nothing(row);
    const double allowed = fmax(tolerance, rounding * (1 + size_of(row, &response)));
    const size_t *count = row->responses->window.count;
    /* Each line of starts costs a whole window, so on a plane the nearest ones come first. */
    const size_t reaches[] = {0, 2, pl_most(count[0], count[1]) / 2, SIZE_MAX};
    for (size_t i = 0; i < sizeof reaches / sizeof *reaches; i += i == 0 && row->ny == 1 ? 2 : 1) {
        const ptrdiff_t in_x =
            count[0] < row->nx ? (ptrdiff_t)pl_least(reaches[i], row->nx / 2) : 0;
        const ptrdiff_t in_y =
            count[1] < row->ny ? (ptrdiff_t)pl_least(reaches[i], row->ny / 2) : 0;
        struct placing best = {*start, INFINITY};
        for (ptrdiff_t y = -in_y; y <= in_y; y++) {
            slide(row, pl_offset_add(*start, 1, (struct pl_offset){{-in_x, y}}),
                  2 * (size_t)in_x + 1, &best);
        }
        if (best.defect <= allowed) {
            *start = best.start;
            return true;
        }
    }
    return false;
}

/* A window that spans an axis begins and ends where the weights are smallest. */
static ptrdiff_t quietest_start(const struct row *row, size_t axis, struct pl_offset start)
{
    const size_t sizes[] = {row->nx, row->ny};
    const size_t strides[] = {1, row->nx};
    const size_t other = 1 - axis;
    double least = INFINITY;
    ptrdiff_t quietest = 0;
    for (size_t k = 0; k < sizes[axis]; k++) {
        double size = 0;
        size_t across = pl_wrap(start.along[other], sizes[other]);
        for (size_t l = 0; l < row->responses->window.count[other];
             l++, across = next_place(across, sizes[other])) {
            const size_t point = across * strides[other] + k * strides[axis];
            const size_t next =
                across * strides[other] + next_place(k, sizes[axis]) * strides[axis];
            for (size_t to = 0; to < row->components; to++) {
                for (size_t from = 0; from < row->components; from++) {
                    size += fabs(weight(row, to, point, from)) + fabs(weight(row, to, next, from));
                }
            }
        }
        if (size < least) {
            least = size;
            quietest = (ptrdiff_t)k + 1;
        }
    }
    return quietest;
}

static void gather(const struct row *row, struct pl_window *window)
{
    double *next = window->weights;
    const size_t first = pl_wrap(window->shape.first[0], row->nx);
    size_t y = pl_wrap(window->shape.first[1], row->ny);
    for (size_t l = 0; l < window->shape.count[1]; l++, y = next_place(y, row->ny)) {
        for (size_t k = 0, x = first; k < window->shape.count[0]; k++, x = next_place(x, row->nx)) {
            for (size_t to = 0; to < row->components; to++) {
                for (size_t from = 0; from < row->components; from++) {
                    *next++ = weight(row, to, y * row->nx + x, from);
                }
            }
        }
    }
}

struct unfolding {
    const struct pl_responses *responses;
    double tolerance;
    struct pl_matrix *rows;
    atomic_bool failed; /* some row has no place, so the others need none */
};

/* Places the window of the point (x, y), from an expected start, and fills it. */
static void unfold_row(struct unfolding *unfolding, size_t x, size_t y, struct pl_offset start)
{
    const struct pl_grid *grid = &unfolding->rows->space.grid;
    const struct pl_shape *shape = &unfolding->responses->window;
    const size_t nx = grid->axes[0].size;
    const struct row row = {unfolding->responses, nx, grid->axes[1].size, grid->components,
                            y * nx + x};
    if (pl_shape_size(shape) < unfolding->rows->count &&
        !place(&row, unfolding->tolerance, &start)) {
        unfolding->failed = true;
        return;
    }
    struct pl_window *window = &unfolding->rows->windows[row.j];
    window->shape = *shape;
    const size_t own[] = {x, y};
    for (size_t a = 0; a < (grid->dimensions > 1 ? 2U : 1U); a++) {
        const size_t size = grid->axes[a].size;
        if (shape->count[a] == size) {
            start.along[a] = quietest_start(&row, a, start);
        }
        /* Of the starts that are equal modulo size, that of the window nearest to the row. */
        const ptrdiff_t farthest = (ptrdiff_t)own[a] - (ptrdiff_t)(size + shape->count[a]) / 2;
        window->shape.first[a] = farthest + (ptrdiff_t)pl_wrap(start.along[a] - farthest, size);
    }
    gather(&row, window);
}

/* Where a window is expected: one point along an axis from its neighbour's. */
static struct pl_offset beside(const struct pl_window *neighbour, size_t axis)
{
    struct pl_offset start = {{neighbour->shape.first[0], neighbour->shape.first[1]}};
    start.along[axis]++;
    return start;
}

/* For the points of line y after its first. */
static bool unfold_line(void *context, size_t y, struct pl_error *error)
{
    (void)error;
    struct unfolding *unfolding = context;
    const size_t nx = unfolding->rows->space.grid.axes[0].size;
    for (size_t x = 1; x < nx && !unfolding->failed; x++) {
        unfold_row(unfolding, x, y, beside(&unfolding->rows->windows[y * nx + x - 1], 0));
    }
    return true;
}

bool pl_unfold(const struct pl_responses *responses, double tolerance, size_t threads,
               struct pl_matrix *rows, bool *placed, struct pl_error *error)
{
    struct unfolding unfolding = {responses, tolerance, rows, false};
    const size_t nx = rows->space.grid.axes[0].size;
    const size_t ny = rows->space.grid.axes[1].size;
    for (size_t y = 0; y < ny && !unfolding.failed; y++) {
        unfold_row(&unfolding, 0, y,
                   y > 0 ? beside(&rows->windows[(y - 1) * nx], 1)
                         : pl_shape_offset(&responses->window, 0));
    }
    const bool ok = pl_team_run(pl_least(threads, ny), ny, unfold_line, &unfolding, error);
    *placed = !unfolding.failed;
    return ok;
}
