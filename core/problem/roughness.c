/* A formula's fourth difference D on the grid tells how many cells a step may span: for a wave of
 * size 1 that takes w cells for a radian, D = 1 / w^4, and a step may span about w cells. */
#include "problem/roughness.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "formula/expression.h"
#include "formula/sampler.h"
#include "mgrit/parallel/team.h"
#include "problem/velocity.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    ORDER = 4,        /* of the differences */
    LEAST_REACH = 8,  /* in cells; twelve samples of such a step meet each of its cells */
    LEAST_RANGE = 64, /* the times that are worth a thread */
    LEAST_LINE_SAMPLES = 1 << 13,
    LEAST_PLANE_SAMPLES = 1 << 16
};

/* A formula's differences along one axis, as they are taken in turn. */
struct walk {
    struct pl_rough_axis *axis;
    double before[2]; /* the last two */
};

/* Limits the reach at `cell`, where a formula of this size has this difference. One that sets in
 * abruptly is the edge of a pulse, however low. */
static void note_difference(struct walk *walk, size_t cell, double difference, double size)
{
    const bool is_edge = difference > 8 * fmax(walk->before[0], walk->before[1]) + 1e-11 * size;
    const double width = is_edge ? 0 : difference > 0 ? sqrt(sqrt(size / difference)) : INFINITY;
    double *reach = &walk->axis->reach[cell / walk->axis->bin_cells];
    *reach = fmin(*reach, fmax(LEAST_REACH, width));
    walk->before[1] = walk->before[0];
    walk->before[0] = difference;
}

static inline double difference_of(double f0, double f1, double f2, double f3, double f4)
{
    return fabs(f0 + f4 - 4 * (f1 + f3) + 6 * f2);
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

/* Raises each of `largest` to the difference around its point of a periodic line. */
static void difference_along(const double *f, size_t count, double *largest)
{
#pragma omp simd
    for (size_t j = ORDER; j < count; j++) {
        largest[j - 2] =
            greater(difference_of(f[j - 4], f[j - 3], f[j - 2], f[j - 1], f[j]), largest[j - 2]);
    }
    for (ptrdiff_t j = -2; j < 2; j++) {
        double near[ORDER + 1];
        for (ptrdiff_t k = 0; k <= ORDER; k++) {
            near[k] = f[pl_wrap(j + k - 2, count)];
        }
        double *own = &largest[pl_wrap(j, count)];
        *own = greater(difference_of(near[0], near[1], near[2], near[3], near[4]), *own);
    }
}

/* The largest difference across five rows. Raises `size` to the largest modulus in the last. Each
 * lane has its own maxima, so that the loop vectorises. */
static double difference_across(const double *const rows[ORDER + 1], size_t count, double *size)
{
    enum { LANES = 32 };
    const double *f0 = rows[0], *f1 = rows[1], *f2 = rows[2], *f3 = rows[3], *f4 = rows[4];
    double differences[LANES] = {0}, moduli[LANES] = {0};
    for (size_t first = 0; first < count; first += LANES) {
        const size_t lanes = pl_least(LANES, count - first);
#pragma omp simd
        for (size_t i = 0; i < lanes; i++) {
            const size_t j = first + i;
            differences[i] =
                greater(difference_of(f0[j], f1[j], f2[j], f3[j], f4[j]), differences[i]);
            moduli[i] = greater(fabs(f4[j]), moduli[i]);
        }
    }
    for (size_t i = 0; i < pl_least(LANES, count); i++) {
        differences[0] = greater(differences[i], differences[0]);
        *size = greater(moduli[i], *size);
    }
    return differences[0];
}

/* Raises largest[j] to the largest difference at the j-th points of an axis, which has `count`
 * points that lie `stride` values apart. */
static void difference_on_axis(const struct pl_grid *grid, size_t count, size_t stride,
                               const double *values, double *largest)
{
    for (size_t first = 0; count > 1 && first < pl_grid_points(grid); first += count * stride) {
        if (stride == 1) {
            difference_along(values + first, count, largest);
            continue;
        }
        for (size_t j = 0; j < count; j++) {
            const double *rows[ORDER + 1];
            for (size_t k = 0; k <= ORDER; k++) {
                rows[k] = values + first + pl_wrap((ptrdiff_t)(j + k) - 2, count) * stride;
            }
            largest[j] = greater(difference_across(rows, stride, &(double){0}), largest[j]);
        }
    }
}

/* `largest` has the places of each axis in turn. */
static void difference_in_space(const struct pl_grid *grid, const double *values, double *largest)
{
    for (size_t a = 0, stride = 1; a < grid->dimensions; stride *= grid->axes[a++].size) {
        difference_on_axis(grid, grid->axes[a].size, stride, values, largest);
        largest += grid->axes[a].size;
    }
}

/* The length of a cell in time, where the run's steps are even. */
static double even_cell(const struct pl_roughness *roughness)
{
    return (roughness->end_time - roughness->problem->start_time) /
           (double)pl_most(roughness->t.cells, 1);
}

static bool names(const char *formula, const char *variable)
{
    return formula != NULL && pl_expression_names(formula, variable);
}

/* The samples of one formula. Each thread takes a range of the times. */
struct scan {
    const struct pl_roughness *roughness;
    struct pl_grid
        grid; /* of the samples: one point along an axis that the formula does not name */
    struct pl_sampler *sampler;
    size_t times, threads;
    double *in_time, *sizes; /* for each time: the largest difference that ends there, and value */
    size_t places;           /* the sum of the grid's sizes */
    double *in_space;        /* for each thread, axis and place along it: the largest difference */
    atomic_bool is_finite;
};

static double time_of_sample(const struct pl_roughness *roughness, size_t n)
{
    const struct pl_problem *problem = roughness->problem;
    return problem->times != NULL ? pl_problem_time(problem, 1, n)
                                  : problem->start_time + (double)n * even_cell(roughness);
}

/* The ring has the `count` samples of time n in its row n mod (ORDER + 1). */
static void difference_in_time(struct scan *scan, size_t n, const double *ring, size_t row,
                               size_t count)
{
    const double *rows[ORDER + 1];
    for (size_t k = 0; k <= ORDER; k++) {
        rows[k] = ring + (n + k < ORDER ? 0 : (n + k - ORDER) % (ORDER + 1)) * row;
    }
    scan->sizes[n] = 0;
    scan->in_time[n] = difference_across(rows, count, &scan->sizes[n]);
}

/* A sum of products of a table in space and a number in time is as rough as its roughest product.
 * So each number is sampled with its table's largest modulus, and each table with its number's.
 * False if the formula is no such sum at some time. `values` has room for a table. */
static bool scan_products(struct scan *scan, double *values, double *scratch)
{
    const size_t points = pl_grid_points(&scan->grid);
    struct pl_scaled_table products[PL_MAX_PRODUCTS];
    double ring[(ORDER + 1) * PL_MAX_PRODUCTS];
    double tables[PL_MAX_PRODUCTS] = {0}, numbers[PL_MAX_PRODUCTS] = {0}; /* largest moduli */
    size_t count = 0;
    for (size_t n = 0; n < scan->times; n++) {
        pl_sampler_set_time(scan->sampler, time_of_sample(scan->roughness, n), scratch);
        count = pl_sampler_products(scan->sampler, scratch, products);
        if (count == 0) {
            return false;
        }
        for (size_t k = 0; k < count; k++) {
            for (size_t j = 0; n == 0 && j < points; j++) {
                tables[k] = greater(products[k].table ? fabs(products[k].table[j]) : 1, tables[k]);
            }
            numbers[k] = greater(fabs(products[k].number), numbers[k]);
            ring[n % (ORDER + 1) * PL_MAX_PRODUCTS + k] = tables[k] * products[k].number;
        }
        difference_in_time(scan, n, ring, PL_MAX_PRODUCTS, count);
    }
    for (size_t k = 0; k < count; k++) {
        for (size_t j = 0; j < points; j++) {
            values[j] = products[k].table != NULL ? numbers[k] * products[k].table[j] : 0;
        }
        difference_in_space(&scan->grid, values, scan->in_space);
    }
    return true;
}

/* Samples all points at a thread's range of the times, and at the ORDER times before it. */
static bool scan_times(void *context, size_t thread, struct pl_error *error)
{
    struct scan *scan = context;
    const size_t points = pl_grid_points(&scan->grid), row = pl_aligned_count(points);
    const size_t kept = pl_least(ORDER + 1, scan->times);
    double *ring = pl_allocate(kept * row + pl_sampler_scratch(scan->sampler), sizeof *ring, error);
    if (ring == NULL) {
        return false;
    }
    double *scratch = ring + kept * row;
    const size_t first = scan->times * thread / scan->threads;
    const size_t end = scan->times * (thread + 1) / scan->threads;
    for (size_t n = first - pl_least(first, ORDER); n < end && scan->is_finite; n++) {
        double *values = ring + n % kept * row;
        pl_sampler_set_time(scan->sampler, time_of_sample(scan->roughness, n), scratch);
        if (!pl_sampler_values(scan->sampler, 0, points, values, scratch)) {
            scan->is_finite = false;
        }
        if (n < first) {
            continue;
        }
        difference_in_time(scan, n, ring, row, points);
        difference_in_space(&scan->grid, values, scan->in_space + thread * scan->places);
    }
    free(ring);
    return true;
}

/* Limits the reach by what the threads have found. Returns the formula's largest modulus. */
static double note_scan(struct pl_roughness *roughness, struct scan *scan)
{
    double size = 0;
    struct walk walk = {.axis = &roughness->t};
    for (size_t n = 0; n < scan->times; n++) {
        size = fmax(size, scan->sizes[n]);
        if (n >= ORDER) {
            note_difference(&walk, n - ORDER / 2, scan->in_time[n], size);
        }
    }
    double *largest = scan->in_space;
    for (size_t j = scan->places; j < scan->threads * scan->places; j++) {
        largest[j % scan->places] = fmax(largest[j % scan->places], largest[j]);
    }
    for (size_t a = 0; a < scan->grid.dimensions; a++) {
        const size_t count = scan->grid.axes[a].size;
        walk = (struct walk){.axis = &roughness->space[a], .before = {largest[count - 1]}};
        for (size_t j = 0; count > 1 && j < count; j++) {
            note_difference(&walk, j, largest[j], size);
        }
        largest += count;
    }
    return size;
}

static struct pl_sampler *sample_on(const struct pl_grid *grid, const char *formula,
                                    struct pl_error *error)
{
    struct pl_points points = {.axes = grid->dimensions, .count = pl_grid_points(grid)};
    double *coordinates = pl_allocate_unset(points.axes * points.count, sizeof(double), error);
    if (coordinates == NULL) {
        return NULL;
    }
    for (size_t a = 0, stride = 1; a < points.axes; stride *= grid->axes[a++].size) {
        points.coordinates[a] = coordinates + a * points.count;
        for (size_t j = 0; j < points.count; j++) {
            coordinates[a * points.count + j] =
                pl_axis_position(&grid->axes[a], j / stride % grid->axes[a].size);
        }
    }
    struct pl_sampler *sampler =
        pl_sampler_create(formula, pl_variable_names(grid), &points, error);
    free(coordinates);
    return sampler;
}

/* Limits the reach by one formula, and gives its largest modulus. */
static bool scan_formula(struct pl_roughness *roughness, const char *formula, size_t threads,
                         double *size, struct pl_error *error)
{
    const struct pl_grid *grid = &roughness->problem->grid;
    struct scan scan = {.roughness = roughness,
                        .times = names(formula, "t") ? roughness->t.cells + 1 : 1,
                        .is_finite = roughness->is_finite};
    size_t sizes[PL_MAX_DIMENSIONS] = {0};
    for (size_t a = 0; a < grid->dimensions; a++) {
        sizes[a] = names(formula, pl_variable_names(grid)[a]) ? roughness->space[a].cells : 1;
        scan.places += sizes[a];
    }
    scan.grid = pl_grid_make(grid->dimensions, sizes, 1);
    scan.threads = pl_team_size(pl_least(pl_threads_wanted(threads), scan.times / LEAST_RANGE + 1));
    scan.sampler = sample_on(&scan.grid, formula, error);
    double *found = pl_allocate(2 * scan.times + scan.threads * scan.places, sizeof *found, error);
    const size_t row = pl_aligned_count(pl_grid_points(&scan.grid));
    double *values =
        scan.sampler != NULL
            ? pl_allocate_unset(row + pl_sampler_scratch(scan.sampler), sizeof *values, error)
            : NULL;
    bool ok = values != NULL && found != NULL;
    if (ok) {
        scan.in_time = found;
        scan.sizes = found + scan.times;
        scan.in_space = found + 2 * scan.times;
        ok = scan_products(&scan, values, values + row) ||
             pl_team_run(scan.threads, scan.threads, scan_times, &scan, error);
        roughness->is_finite = scan.is_finite;
        *size = note_scan(roughness, &scan);
    }
    free(found);
    free(values);
    pl_sampler_destroy(scan.sampler);
    return ok;
}

static struct pl_rough_axis smooth_axis(size_t cells)
{
    struct pl_rough_axis axis = {.cells = cells, .bin_cells = cells / PL_ROUGHNESS_BINS + 1};
    for (size_t b = 0; b < PL_ROUGHNESS_BINS; b++) {
        axis.reach[b] = INFINITY;
    }
    return axis;
}

/* A step either stops short of another bin, or keeps to that bin's reach too. */
static void heed_other_bins(struct pl_rough_axis *axis, bool is_periodic)
{
    const struct pl_rough_axis own = *axis;
    const size_t bins = (axis->cells + axis->bin_cells - 1) / axis->bin_cells;
    for (size_t b = 0; b < bins; b++) {
        for (size_t other = 0; other < bins; other++) {
            const double apart = fabs((double)b - (double)other) * (double)axis->bin_cells;
            const double nearest = is_periodic ? fmin(apart, (double)axis->cells - apart) : apart;
            const double between = nearest - (double)(axis->bin_cells + ORDER);
            axis->reach[b] = fmin(axis->reach[b], fmax(own.reach[other], between));
        }
    }
}

/* Cuts each axis that a formula names into the run's cells, or into parts of them if they are few.
 */
static void cut_axes(struct pl_roughness *roughness, const char *const *velocity)
{
    const struct pl_problem *problem = roughness->problem;
    const struct pl_grid *grid = &problem->grid;
    const size_t time = grid->dimensions;
    size_t cells[PL_MAX_DIMENSIONS + 1] = {0};
    double samples = 1, named = 0;
    for (size_t v = 0; v <= time; v++) {
        const char *variable = pl_variable_names(grid)[v];
        bool is_named = names(problem->source, variable);
        for (size_t a = 0; a < grid->dimensions; a++) {
            is_named |= names(velocity[a], variable);
        }
        if (is_named) {
            cells[v] = v < time ? grid->axes[v].size : pl_most(problem->nt, 1);
            samples *= (double)cells[v];
            named++;
        }
    }
    const double finer =
        named > 1 ? pow(LEAST_PLANE_SAMPLES / samples, 1 / named) : LEAST_LINE_SAMPLES / samples;
    const size_t parts = (size_t)ceil(finer);
    for (size_t a = 0; a < grid->dimensions; a++) {
        roughness->space[a] = smooth_axis(cells[a] * parts);
    }
    roughness->t = smooth_axis(problem->times != NULL ? cells[time] : cells[time] * parts);
}

bool pl_roughness_find(const struct pl_problem *problem, const char *const *velocity,
                       double end_time, size_t threads, struct pl_roughness *roughness,
                       struct pl_error *error)
{
    *roughness = (struct pl_roughness){.problem = problem, .end_time = end_time, .is_finite = true};
    cut_axes(roughness, velocity);
    bool ok = problem->source == NULL ||
              scan_formula(roughness, problem->source, threads, &roughness->largest_source, error);
    for (size_t a = 0; ok && a < problem->grid.dimensions; a++) {
        ok = scan_formula(roughness, velocity[a], threads, &(double){0}, error);
    }
    for (size_t a = 0; a < problem->grid.dimensions; a++) {
        heed_other_bins(&roughness->space[a], true);
    }
    heed_other_bins(&roughness->t, false);
    return ok;
}

static double reach_at(const struct pl_rough_axis *axis, double cell)
{
    return axis->reach[(size_t)fmin(fmax(cell, 0), (double)axis->cells - 1) / axis->bin_cells];
}

double pl_roughness_distance(const struct pl_roughness *roughness, size_t axis, double x)
{
    const struct pl_rough_axis *rough = &roughness->space[axis];
    if (rough->cells == 0) {
        return INFINITY;
    }
    const struct pl_axis *own = &roughness->problem->grid.axes[axis];
    const double cell = own->length / (double)rough->cells;
    return reach_at(rough, (x - own->origin) / cell) * cell;
}

/* The n of the uneven step with t_n < t <= t_(n+1). */
static size_t step_before(const struct pl_problem *problem, double t)
{
    size_t low = 0;
    for (size_t high = problem->nt; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(pl_problem_time(problem, 1, middle) < t ? &low : &high) = middle;
    }
    return low;
}

double pl_roughness_duration(const struct pl_roughness *roughness, double t, double enough)
{
    const struct pl_problem *problem = roughness->problem;
    if (roughness->t.cells == 0) {
        return INFINITY;
    }
    if (problem->times == NULL) {
        const double cell = even_cell(roughness);
        return reach_at(&roughness->t, (t - problem->start_time) / cell) * cell;
    }
    /* Goes back over the run's steps while the shortest of them, times the reach, covers them. */
    size_t n = step_before(problem, t);
    const double reach = reach_at(&roughness->t, (double)n);
    double most = INFINITY;
    for (; n > 0 && t - pl_problem_time(problem, 1, n) <= enough; n--) {
        most = fmin(most, reach * pl_problem_step(problem, 1, n - 1));
        if (t - pl_problem_time(problem, 1, n - 1) > most) {
            break;
        }
    }
    return t - pl_problem_time(problem, 1, n);
}
