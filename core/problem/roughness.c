/* A formula's fourth difference D on the grid tells how many cells a step may span: for a wave of
 * size 1 that takes w cells for a radian, D = 1 / w^4, and a step may span about w cells. */
#include "problem/roughness.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "formula/expression.h"
#include "problem/coefficient.h"

#include <math.h>
#include <stdlib.h>

enum {
    ORDER = 4,       /* of the differences */
    LEAST_REACH = 8, /* in cells; twelve samples of such a step meet each of its cells */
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

/* Raises each of `largest` to the difference around its point of the periodic grid. */
static void difference_in_x(const double *values, size_t count, double *largest)
{
    double f[ORDER + 1];
    for (size_t k = 0; k < ORDER; k++) {
        f[k] = values[pl_wrap((ptrdiff_t)k - 2, count)];
    }
    for (size_t j = 0; j < count; j++) {
        f[4] = values[j + 2 < count ? j + 2 : (j + 2) % count];
        const double difference = fabs(f[0] + f[4] - 4 * (f[1] + f[3]) + 6 * f[2]);
        largest[j] = difference > largest[j] ? difference : largest[j];
        for (size_t k = 0; k < ORDER; k++) {
            f[k] = f[k + 1];
        }
    }
}

/* The largest difference that ends with these values. `history` holds each point's latest
 * differences of the orders below. Raises `size` to the largest value. */
static double difference_in_t(const double *values, size_t count, double *history, double *size)
{
    double largest = 0;
    for (size_t j = 0; j < count; j++) {
        double difference = values[j];
        *size = fabs(difference) > *size ? fabs(difference) : *size;
        for (size_t k = 0; k < ORDER; k++) {
            const double earlier = history[ORDER * j + k];
            history[ORDER * j + k] = difference;
            difference -= earlier;
        }
        largest = fabs(difference) > largest ? fabs(difference) : largest;
    }
    return largest;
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

/* Limits the reach by one formula, and gives its largest modulus. */
static bool scan(struct pl_roughness *roughness, const char *key, const char *formula, double *size,
                 struct pl_error *error)
{
    const struct pl_problem *problem = roughness->problem;
    const size_t count = names(formula, "x") ? roughness->x.cells : 1;
    const size_t last = names(formula, "t") ? roughness->t.cells : 0;
    const struct pl_grid grid = pl_grid_line(count, 1);
    struct pl_coefficient *coefficient = pl_coefficient_create(key, formula, &grid, error);
    double *values =
        coefficient != NULL ? pl_allocate(count, (2 + ORDER) * sizeof *values, error) : NULL;
    if (values == NULL) {
        pl_coefficient_destroy(coefficient);
        return false;
    }
    double *in_x = values + count;
    double *history = in_x + count;
    struct walk walk = {.axis = &roughness->t};
    for (size_t n = 0; roughness->is_finite && n <= last; n++) {
        const double t = problem->times != NULL
                             ? pl_problem_time(problem, 1, n)
                             : problem->start_time + (double)n * even_cell(roughness);
        struct pl_error ignored;
        roughness->is_finite = pl_coefficient_sample(coefficient, t, values, &ignored);
        difference_in_x(values, count, in_x);
        const double difference = difference_in_t(values, count, history, size);
        if (n >= ORDER) {
            note_difference(&walk, n - ORDER / 2, difference, *size);
        }
    }
    walk = (struct walk){.axis = &roughness->x, .before = {in_x[count - 1]}};
    for (size_t j = 0; count > 1 && j < count; j++) {
        note_difference(&walk, j, in_x[j], *size);
    }
    free(values);
    pl_coefficient_destroy(coefficient);
    return true;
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

bool pl_roughness_find(const struct pl_problem *problem, double end_time,
                       struct pl_roughness *roughness, struct pl_error *error)
{
    const char *speed = problem->speed_formula;
    const char *source = problem->source;
    const size_t nx = names(speed, "x") || names(source, "x") ? problem->grid.axes[0].size : 0;
    const size_t nt = names(speed, "t") || names(source, "t") ? pl_most(problem->nt, 1) : 0;
    const double finer = nx > 0 && nt > 0 ? sqrt(LEAST_PLANE_SAMPLES / ((double)nx * (double)nt))
                                          : LEAST_LINE_SAMPLES / (double)pl_most(nx + nt, 1);
    const size_t parts = (size_t)ceil(finer);
    *roughness = (struct pl_roughness){.problem = problem,
                                       .end_time = end_time,
                                       .x = smooth_axis(nx * parts),
                                       .t = smooth_axis(problem->times != NULL ? nt : nt * parts),
                                       .is_finite = true};
    double largest_speed = 0;
    if ((speed != NULL && !scan(roughness, "speed", speed, &largest_speed, error)) ||
        (source != NULL && !scan(roughness, "source", source, &roughness->largest_source, error))) {
        return false;
    }
    heed_other_bins(&roughness->x, true);
    heed_other_bins(&roughness->t, false);
    return true;
}

static double reach_at(const struct pl_rough_axis *axis, double cell)
{
    return axis->reach[(size_t)fmin(fmax(cell, 0), (double)axis->cells - 1) / axis->bin_cells];
}

double pl_roughness_distance(const struct pl_roughness *roughness, double x)
{
    const double cells = (double)roughness->x.cells;
    const struct pl_axis *axis = &roughness->problem->grid.axes[0];
    return cells > 0 ? reach_at(&roughness->x, (x - axis->origin) / axis->length * cells) *
                           axis->length / cells
                     : INFINITY;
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
