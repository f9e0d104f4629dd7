#include "coarse/probed/power.h"

#include "base/memory.h"
#include "base/order.h"
#include "mgrit/team.h"
#include "stencil/kernels.h"
#include "stencil/stencil.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_STEPS = 64, /* for which squaring pays */
    ALIGNED = PL_ALIGNMENT / sizeof(double),
    PAD = 4 * ALIGNED, /* zeros around each row, so that neighbours can be added over one range */
    TOGETHER = 4,      /* rows that are added to a sum in one pass over it */
    BLOCK = 64,        /* neighbouring rows of a product, which read nearly the same rows */
};

void pl_power_free(struct pl_power *power)
{
    pl_pages_unmap(power->pages, power->length * sizeof(double));
    free(power->rows.windows);
    free(power->rows.storage);
    *power = (struct pl_power){0};
}

struct product {
    const struct pl_rows *left, *right; /* `right` is NULL for a copy of `left` */
    const struct pl_kernels *kernels;
    size_t threads;
    double tolerance;
    size_t room, longest; /* for a row before it is trimmed, and after */
    struct pl_power *result;
};

/* A row of the product. The first row that is added lies a quarter of the way into its room. */
struct sum {
    double *values;   /* zero but from `begin` to `end` */
    ptrdiff_t origin; /* the column of values[0] */
    size_t begin, end;
};

/* Multiples of rows that wait to be added to a sum. Each covers the values from `begin` to `end`
 * with its weights and the zeros around them, and starts at its own `at`. */
struct pending {
    size_t count;
    struct pl_multiple multiples[TOGETHER];
    size_t at[TOGETHER];
    size_t begin, end, latest_begin, earliest_end;
};

static void add_pending(const struct pl_kernels *kernels, struct pending *pending, struct sum *sum)
{
    const size_t first = pending->begin / ALIGNED * ALIGNED;
    for (size_t i = 0; i < pending->count; i++) {
        pending->multiples[i].rows -= pending->at[i] - first;
    }
    kernels->combine(sum->values + first, pending->multiples, pending->count, sum->values + first,
                     (pending->end - first + kernels->lanes - 1) / kernels->lanes);
    sum->begin = pl_least(sum->begin, pending->begin);
    sum->end = pl_most(sum->end, pending->end);
    pending->count = 0;
}

static void add_row(const struct pl_kernels *kernels, struct pl_multiple multiple, size_t at,
                    size_t end, struct pending *pending, struct sum *sum)
{
    const size_t spread = PAD - ALIGNED; /* the most by which their ends may differ */
    if (pending->count == TOGETHER ||
        (pending->count > 0 &&
         (pl_most(pending->latest_begin, at) - pl_least(pending->begin, at) > spread ||
          pl_most(pending->end, end) - pl_least(pending->earliest_end, end) > spread))) {
        add_pending(kernels, pending, sum);
    }
    const bool is_first = pending->count == 0;
    pending->begin = is_first ? at : pl_least(pending->begin, at);
    pending->latest_begin = is_first ? at : pl_most(pending->latest_begin, at);
    pending->end = is_first ? end : pl_most(pending->end, end);
    pending->earliest_end = is_first ? end : pl_least(pending->earliest_end, end);
    pending->multiples[pending->count] = multiple;
    pending->at[pending->count++] = at;
}

/* Row j of the product, in `scratch`, which is zero. A row that does not fit gets the count 0. */
static struct pl_window multiply_row(const struct product *product, size_t j, double *scratch)
{
    const struct pl_window *left = &product->left->windows[j];
    const size_t nx = product->left->nx;
    struct sum sum = {scratch, .begin = SIZE_MAX};
    struct pending pending = {0};
    bool is_empty = true;
    size_t column = pl_wrap(left->start, nx);
    for (size_t k = 0; k < left->count; k++, column = column + 1 < nx ? column + 1 : 0) {
        const struct pl_window *row = &product->right->windows[column];
        /* A row beside a real end may be zero, and its window then lies anywhere. */
        if (left->weights[k] == 0 || (row->count == 1 && row->weights[0] == 0)) {
            continue;
        }
        sum.origin = is_empty ? row->start - (ptrdiff_t)product->room / 4 : sum.origin;
        is_empty = false;
        size_t at = (size_t)(row->start - sum.origin);
        at = at < product->room ? at : pl_wrap(row->start - sum.origin, nx);
        if (at + row->count > product->room) {
            return (struct pl_window){0, 0, scratch};
        }
        add_row(product->kernels, (struct pl_multiple){left->weights[k], row->weights}, at,
                at + row->count, &pending, &sum);
    }
    if (is_empty) {
        return (struct pl_window){(ptrdiff_t)j, 1, scratch};
    }
    add_pending(product->kernels, &pending, &sum);
    return (struct pl_window){sum.origin + (ptrdiff_t)sum.begin, sum.end - sum.begin,
                              scratch + sum.begin};
}

/* Trims a row and moves it to `place`. Returns where the next one goes. */
static double *keep_row(const struct product *product, struct pl_window *row, double *place)
{
    pl_window_trim(row, 1, product->tolerance);
    row->count = row->count <= product->longest ? row->count : 0;
    row->weights = memcpy(place, row->weights, row->count * sizeof *place);
    memset(place + row->count, 0, PAD * sizeof *place);
    return place + row->count + PAD;
}

/* Widths change along the grid, so the threads take blocks of rows in turn. Each packs its rows
 * into its own share of the pages, and touches no more than it needs. */
static bool make_share(void *context, size_t index, struct pl_error *error)
{
    const struct product *product = context;
    const size_t nx = product->left->nx;
    const size_t length = pl_aligned_count(product->room);
    struct pl_power *result = product->result;
    double *scratch = pl_allocate(length, sizeof *scratch, error);
    double *place = result->pages + index * (result->length / product->threads) + PAD;
    for (size_t j = index * BLOCK; scratch != NULL && j < nx;
         j += (j + 1) % BLOCK != 0 ? 1 : 1 + (product->threads - 1) * BLOCK) {
        const struct pl_window row =
            product->right != NULL ? multiply_row(product, j, scratch) : product->left->windows[j];
        result->rows.windows[j] = row;
        place = keep_row(product, &result->rows.windows[j], place);
        if (product->right != NULL) {
            memset(row.weights, 0, (row.count > 0 ? row.count : length) * sizeof *scratch);
        }
    }
    free(scratch);
    return scratch != NULL;
}

/* `result` is not a factor. It keeps its pages while they suffice, as fresh ones are slow. */
static bool multiply(struct product product, struct pl_power *result, struct pl_error *error)
{
    const size_t nx = product.left->nx;
    const size_t widths =
        pl_rows_width(product.left) + (product.right != NULL ? pl_rows_width(product.right) : 0);
    product.room = pl_least(4 * widths, nx);
    product.longest = pl_least(widths + widths / 2, nx);
    product.result = result;
    const size_t share = (nx / product.threads + BLOCK) * (product.longest + PAD) + PAD;
    if (result->length < product.threads * share) {
        pl_power_free(result);
        result->rows =
            (struct pl_rows){nx, 1, .windows = pl_allocate(nx, sizeof(struct pl_window), error)};
        /* Untouched pages cost nothing. */
        result->length = pl_most(2 * product.threads * share, 16 << 20);
        result->pages = pl_pages_map(result->length * sizeof(double), error);
    }
    return result->rows.windows != NULL && result->pages != NULL &&
           pl_team_run(product.threads, product.threads, make_share, &product, error);
}

/* Whether all rows found room, and none is near overflow. */
static bool is_whole(const struct pl_rows *rows)
{
    for (size_t j = 0; j < rows->nx; j++) {
        const struct pl_window *window = &rows->windows[j];
        if (window->count == 0 || !(fabs(window->weights[window->count / 2]) < 1e30)) {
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

/* An error in the rows of `count` steps recurs in the whole as often as these do. */
static double tolerance_for(const struct pl_probe *probe, size_t count)
{
    return fmax(probe->tolerance / 8 * (double)count / (double)probe->count, 1e-17);
}

struct pl_rows *pl_power_probe(struct pl_power *power, struct pl_combs *combs,
                               const struct pl_stepper *stepper, size_t threads,
                               const struct pl_probe *probe, struct pl_error *error)
{
    const struct pl_traits *traits = &stepper->traits;
    if (!traits->autonomous || traits->linearity == PL_NONLINEAR || traits->components != 1 ||
        probe->count < FEWEST_STEPS) {
        return pl_combs_probe(combs, probe, error);
    }
    struct pl_probe one = *probe;
    one.count = 1;
    one.tolerance = fmax(tolerance_for(probe, 1), 1e-15);
    struct pl_power step = {0};
    struct pl_power spare = {0};
    struct product product = {pl_combs_probe(combs, &one, error), NULL, stepper->space.kernels,
                              threads, .tolerance = tolerance_for(probe, 1)};
    bool ok = product.left != NULL && multiply(product, &step, error);
    bool is_good = !pl_combs_overflowed(combs);
    size_t bits = 0;
    while (probe->count >> bits > 1) {
        bits++;
    }
    product.left = &step.rows;
    while (ok && is_good && bits-- > 0) { /* from the highest bit of the count to the lowest */
        const size_t count = probe->count >> bits;
        product.right = product.left;
        product.tolerance = tolerance_for(probe, count);
        ok = replace(product, power, &spare, &is_good, error);
        product.left = &power->rows;
        product.right = &step.rows;
        ok = ok && (!is_good || count % 2 == 0 || replace(product, power, &spare, &is_good, error));
    }
    pl_power_free(&step);
    pl_power_free(&spare);
    return !ok ? NULL : is_good ? &power->rows : pl_combs_probe(combs, probe, error);
}
