#include "operator/varying/power.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "mgrit/parallel/team.h"
#include "operator/circulant/stencil.h"
#include "operator/kernels/kernels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    ALIGNED = PL_ALIGNMENT / sizeof(double),
    PAD = 4 * ALIGNED, /* zeros around each row, so that neighbours can be added over one range */
    BLOCK = 64,        /* neighbouring rows of a product, which read nearly the same rows */
};

void pl_power_free(struct pl_power *power)
{
    pl_pages_unmap(power->pages, power->length * sizeof(double));
    pl_matrix_free(&power->rows);
    *power = (struct pl_power){0};
}

struct product {
    const struct pl_matrix *left, *right; /* `right` is NULL for a copy of `left` */
    const struct pl_kernels *kernels;
    size_t threads;
    double tolerance;
    size_t room, longest; /* for a row before it is trimmed, and after */
    struct pl_power *result;
};

static bool is_zero(const struct pl_window *row)
{
    return row->shape.count[0] == 1 && row->weights[0] == 0;
}

/* PL_TILE neighbouring rows of the product, `stride` apart. The first row that is added to them
 * lies a quarter of the way into their room. */
struct sums {
    double *values; /* zero but from `begin` to `end` */
    size_t stride;
    ptrdiff_t origin; /* the column of values[0] */
    size_t begin, end;
};

/* Rows that wait to be added to the sums. Each covers the values from `begin` to `end` with its
 * weights and the zeros around them, and starts at its own `at`. */
struct pending {
    size_t count;
    struct pl_tile tile;
    size_t at[PL_TILE];
    size_t begin, end, latest_begin, earliest_end;
};

static void add_pending(const struct pl_kernels *kernels, struct pending *pending,
                        struct sums *sums)
{
    const size_t first = pending->begin / ALIGNED * ALIGNED;
    struct pl_tile *tile = &pending->tile;
    for (size_t k = 0; k < PL_TILE; k++) {
        if (k < pending->count) {
            tile->rows[k] -= pending->at[k] - first;
        } else {
            tile->rows[k] = tile->rows[0];
            memset(tile->factors[k], 0, sizeof tile->factors[k]);
        }
    }
    kernels->add_tile(tile, sums->values + first, sums->stride,
                      (pending->end - first + kernels->lanes - 1) / kernels->lanes);
    sums->begin = pl_least(sums->begin, pending->begin);
    sums->end = pl_most(sums->end, pending->end);
    pending->count = 0;
}

static void add_row(const struct pl_kernels *kernels, const double factors[PL_TILE],
                    const struct pl_window *row, size_t at, struct pending *pending,
                    struct sums *sums)
{
    const size_t spread = PAD - ALIGNED; /* the most by which their ends may differ */
    const size_t end = at + row->shape.count[0];
    if (pending->count == PL_TILE ||
        (pending->count > 0 &&
         (pl_most(pending->latest_begin, at) - pl_least(pending->begin, at) > spread ||
          pl_most(pending->end, end) - pl_least(pending->earliest_end, end) > spread))) {
        add_pending(kernels, pending, sums);
    }
    const bool is_first = pending->count == 0;
    pending->begin = is_first ? at : pl_least(pending->begin, at);
    pending->latest_begin = is_first ? at : pl_most(pending->latest_begin, at);
    pending->end = is_first ? end : pl_most(pending->end, end);
    pending->earliest_end = is_first ? end : pl_least(pending->earliest_end, end);
    memcpy(pending->tile.factors[pending->count], factors, PL_TILE * sizeof *factors);
    pending->tile.rows[pending->count] = row->weights;
    pending->at[pending->count++] = at;
}

/* Copies the rows from j on, with starts that lie near each other; those beyond the last are empty.
 * Returns a window that spans them all. */
static struct pl_window gather(const struct pl_matrix *rows, size_t j, struct pl_window *group)
{
    const ptrdiff_t least = rows->windows[j].shape.first[0] - (ptrdiff_t)(rows->count / 2);
    ptrdiff_t begin = PTRDIFF_MAX;
    ptrdiff_t end = PTRDIFF_MIN;
    for (size_t i = 0; i < PL_TILE; i++) {
        group[i] = j + i < rows->count ? rows->windows[j + i]
                                       : pl_line_window(group->shape.first[0], 0, NULL);
        group[i].shape.first[0] =
            least + (ptrdiff_t)pl_wrap(group[i].shape.first[0] - least, rows->count);
        const ptrdiff_t own_end = group[i].shape.first[0] + (ptrdiff_t)group[i].shape.count[0];
        begin = group[i].shape.first[0] < begin ? group[i].shape.first[0] : begin;
        end = own_end > end ? own_end : end;
    }
    return pl_line_window(begin, (size_t)(end - begin), NULL);
}

/* Whether any of the group's weights in that column is not zero. */
static bool read_column(const struct pl_window *group, ptrdiff_t column, double factors[PL_TILE])
{
    bool is_used = false;
    for (size_t i = 0; i < PL_TILE; i++) {
        const size_t k = (size_t)(column - group[i].shape.first[0]);
        factors[i] = k < group[i].shape.count[0] ? group[i].weights[k] : 0;
        is_used |= factors[i] != 0;
    }
    return is_used;
}

/* The rows from j on of the product, in `sums`, which are zero. Returns the first; the others have
 * its start and count. Rows that do not fit get the count 0. */
static struct pl_window multiply_rows(const struct product *product, size_t j, struct sums sums)
{
    const size_t size = product->left->count;
    struct pl_window group[PL_TILE];
    const struct pl_window span = gather(product->left, j, group);
    struct pending pending = {0};
    bool is_empty = true;
    size_t column = pl_wrap(span.shape.first[0], size);
    for (size_t k = 0; k < span.shape.count[0]; k++, column = column + 1 < size ? column + 1 : 0) {
        const struct pl_window *row = &product->right->windows[column];
        double factors[PL_TILE];
        /* A row beside a real end may be zero, and its window then lies anywhere. */
        if (!read_column(group, span.shape.first[0] + (ptrdiff_t)k, factors) || is_zero(row)) {
            continue;
        }
        sums.origin = is_empty ? row->shape.first[0] - (ptrdiff_t)product->room / 4 : sums.origin;
        is_empty = false;
        size_t at = (size_t)(row->shape.first[0] - sums.origin);
        at = at < product->room ? at : pl_wrap(row->shape.first[0] - sums.origin, size);
        if (at + row->shape.count[0] > product->room) {
            return pl_line_window(0, 0, sums.values);
        }
        add_row(product->kernels, factors, row, at, &pending, &sums);
    }
    if (is_empty) {
        return pl_line_window(0, 1, sums.values);
    }
    add_pending(product->kernels, &pending, &sums);
    return pl_line_window(sums.origin + (ptrdiff_t)sums.begin, sums.end - sums.begin,
                          sums.values + sums.begin);
}

/* Trims row j of the result and moves it to `place`. Returns where the next one goes. */
static double *keep_row(const struct product *product, size_t j, struct pl_window row,
                        double *place)
{
    pl_window_trim(&row, 1, product->tolerance);
    const size_t count = row.shape.count[0] <= product->longest ? row.shape.count[0] : 0;
    product->result->rows.windows[j] =
        pl_line_window(is_zero(&row) ? (ptrdiff_t)j : row.shape.first[0], count,
                       memcpy(place, row.weights, count * sizeof *place));
    memset(place + count, 0, PAD * sizeof *place);
    return place + count + PAD;
}

static double *make_rows(const struct product *product, size_t first, struct sums sums,
                         double *place)
{
    const size_t end = pl_least(first + PL_TILE, product->left->count);
    if (product->right == NULL) {
        for (size_t j = first; j < end; j++) {
            place = keep_row(product, j, product->left->windows[j], place);
        }
        return place;
    }
    struct pl_window row = multiply_rows(product, first, sums);
    for (size_t j = first; j < end; j++, row.weights += sums.stride) {
        place = keep_row(product, j, row, place);
        memset(row.weights, 0,
               (row.shape.count[0] > 0 ? row.shape.count[0] : sums.stride) * sizeof *row.weights);
    }
    return place;
}

/* Widths change along the grid, so the threads take blocks of rows in turn. Each packs its rows
 * into its own share of the pages, and touches no more than it needs. */
static bool make_share(void *context, size_t index, struct pl_error *error)
{
    const struct product *product = context;
    const size_t stride = pl_aligned_count(product->room);
    double *scratch = pl_allocate(PL_TILE * stride, sizeof *scratch, error);
    const struct pl_power *result = product->result;
    double *place = result->pages + index * (result->length / product->threads) + PAD;
    for (size_t j = index * BLOCK; scratch != NULL && j < product->left->count;
         j += PL_TILE + ((j + PL_TILE) % BLOCK != 0 ? 0 : (product->threads - 1) * BLOCK)) {
        place = make_rows(product, j, (struct sums){scratch, stride, .begin = SIZE_MAX}, place);
    }
    free(scratch);
    return scratch != NULL;
}

/* `result` is not a factor. It keeps its pages while they suffice, as fresh ones are slow. */
static bool multiply(struct product product, struct pl_power *result, struct pl_error *error)
{
    const size_t size = product.left->count;
    const size_t widths = pl_matrix_width(product.left) +
                          (product.right != NULL ? pl_matrix_width(product.right) : 0);
    product.room = pl_least(4 * widths, size);
    product.longest = pl_least(widths + widths / 2, size);
    product.result = result;
    const size_t share = (size / product.threads + BLOCK) * (product.longest + PAD) + PAD;
    if (result->length < product.threads * share) {
        pl_power_free(result);
        result->rows =
            (struct pl_matrix){product.left->space, PL_WINDOWS, .count = size,
                               .windows = pl_allocate(size, sizeof(struct pl_window), error)};
        /* Untouched pages cost nothing. */
        result->length = pl_most(2 * product.threads * share, 16 << 20);
        result->pages = pl_pages_map(result->length * sizeof(double), error);
    }
    return result->rows.windows != NULL && result->pages != NULL &&
           pl_team_run(product.threads, product.threads, make_share, &product, error);
}

/* Whether all rows found room, and none is near overflow. */
static bool is_whole(const struct pl_matrix *rows)
{
    for (size_t j = 0; j < rows->count; j++) {
        const struct pl_window *window = &rows->windows[j];
        if (window->shape.count[0] == 0 ||
            !(fabs(window->weights[window->shape.count[0] / 2]) < 1e30)) {
            return false;
        }
    }
    return true;
}

/* Makes the product in `spare`, and swaps that with `power`. */
static bool replace(struct product product, struct pl_power *power, struct pl_power *spare,
                    bool *is_good, struct pl_error *error)
{
    const bool ok = multiply(product, spare, error);
    struct pl_power made;
    memcpy(&made, spare, sizeof made);
    memcpy(spare, power, sizeof made);
    memcpy(power, &made, sizeof made);
    *is_good = ok && is_whole(&power->rows);
    return ok;
}

/* M^count occurs m / count times in M^m. */
double pl_power_tolerance(double tolerance, size_t m, size_t count)
{
    return fmax(tolerance / 8 * (double)count / (double)m, 1e-17);
}

bool pl_power_make(const struct pl_matrix *matrix, size_t m, double tolerance, size_t threads,
                   struct pl_power *power, struct pl_error *error)
{
    struct pl_power step = {0};
    struct pl_power spare = {0};
    struct product product = {matrix, NULL, matrix->space.kernels, threads,
                              .tolerance = pl_power_tolerance(tolerance, m, 1)};
    bool ok = multiply(product, &step, error);
    bool is_good = true;
    size_t bits = 0;
    while (m >> bits > 1) {
        bits++;
    }
    product.left = &step.rows;
    while (ok && is_good && bits-- > 0) { /* from the highest bit of m to the lowest */
        const size_t count = m >> bits;
        product.right = product.left;
        product.tolerance = pl_power_tolerance(tolerance, m, count);
        ok = replace(product, power, &spare, &is_good, error);
        product.left = &power->rows;
        product.right = &step.rows;
        ok = ok && (!is_good || count % 2 == 0 || replace(product, power, &spare, &is_good, error));
    }
    pl_power_free(&step);
    pl_power_free(&spare);
    if (!is_good) {
        pl_power_free(power);
    }
    return ok;
}
