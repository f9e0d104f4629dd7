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
    FEWEST_STEPS = 64,                   /* for which squaring pays */
    PAD = PL_ALIGNMENT / sizeof(double), /* zeros around each row, for the kernel's whole vectors */
    TOGETHER = 4, /* neighbouring rows, which read the same rows while these are in the cache */
};

void pl_power_free(struct pl_power *power)
{
    pl_pages_unmap(power->pages, power->rows.nx * power->stride * sizeof(double));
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
    bool fits;
};

static void add_row(const struct product *product, double weight, const struct pl_window *row,
                    struct sum *sum)
{
    /* A row beside a real end may be zero, and its window then lies anywhere. */
    if (weight == 0 || (row->count == 1 && row->weights[0] == 0)) {
        return;
    }
    sum->origin = sum->end == 0 ? row->start - (ptrdiff_t)product->room / 4 : sum->origin;
    size_t at = (size_t)(row->start - sum->origin);
    at = at < product->room ? at : pl_wrap(row->start - sum->origin, product->left->nx);
    if (at + row->count > product->room) {
        sum->fits = false;
        return;
    }
    const size_t early = at % PAD;
    product->kernels->add_unaligned(weight, row->weights - early, sum->values + at - early,
                                    early + row->count);
    sum->begin = sum->end == 0 ? at : pl_least(sum->begin, at);
    sum->end = pl_most(sum->end, at + row->count);
}

/* A row that does not fit gets the count 0. */
static void multiply_rows(const struct product *product, size_t first, size_t count,
                          double *scratch, struct pl_window *results)
{
    const struct pl_window *rows = product->left->windows + first;
    const size_t nx = product->left->nx;
    const size_t length = pl_aligned_count(product->room);
    struct sum sums[TOGETHER];
    size_t columns[TOGETHER];
    size_t widest = 0;
    memset(scratch, 0, count * length * sizeof *scratch);
    for (size_t i = 0; i < count; i++) {
        sums[i] = (struct sum){scratch + i * length, (ptrdiff_t)(first + i), .fits = true};
        columns[i] = pl_wrap(rows[i].start, nx);
        widest = pl_most(widest, rows[i].count);
    }
    for (size_t k = 0; k < widest; k++) {
        for (size_t i = 0; i < count; i++) {
            if (k < rows[i].count) {
                add_row(product, rows[i].weights[k], &product->right->windows[columns[i]],
                        &sums[i]);
                columns[i] = columns[i] + 1 < nx ? columns[i] + 1 : 0;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        results[i] = (struct pl_window){sums[i].origin + (ptrdiff_t)sums[i].begin,
                                        sums[i].fits ? pl_most(sums[i].end - sums[i].begin, 1) : 0,
                                        sums[i].values + sums[i].begin};
    }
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

/* Each thread packs its rows into its own share of the pages, and touches no more than it needs. */
static bool make_share(void *context, size_t index, struct pl_error *error)
{
    const struct product *product = context;
    const size_t nx = product->left->nx;
    const size_t first = nx * index / product->threads;
    const size_t end = nx * (index + 1) / product->threads;
    struct pl_window *windows = product->result->rows.windows;
    double *scratch =
        pl_allocate(TOGETHER * pl_aligned_count(product->room), sizeof *scratch, error);
    double *place = product->result->pages + first * product->result->stride + PAD;
    for (size_t j = first; scratch != NULL && j < end; j += TOGETHER) {
        const size_t count = pl_least(TOGETHER, end - j);
        if (product->right != NULL) {
            multiply_rows(product, j, count, scratch, windows + j);
        } else {
            memcpy(windows + j, product->left->windows + j, count * sizeof *windows);
        }
        for (size_t i = j; i < j + count; i++) {
            place = keep_row(product, &windows[i], place);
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
    const size_t stride = product.longest + 2 * (size_t)PAD;
    if (result->stride < stride) {
        pl_power_free(result);
        result->rows =
            (struct pl_rows){nx, 1, .windows = pl_allocate(nx, sizeof(struct pl_window), error)};
        result->stride = pl_most(2 * stride, (16 << 20) / nx); /* untouched pages cost nothing */
        result->pages = pl_pages_map(nx * result->stride * sizeof(double), error);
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
