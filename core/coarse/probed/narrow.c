/* A row's symbol is s(theta) = sum_k weight_k e^(i k theta). The two-level bound of a wave is the
 * misfit of that symbol times a gain G(theta), which is large for the waves that Phi^m hardly
 * damps. So a row is fitted by least squares with the weight G^2.
 *
 * The fit removes one end of the window at a time, the smaller of the two. The best replacement
 * for the weight at an end, by the k others, is the linear predictor of length k for the spectrum
 * G^2, which is the same for all rows. The windows are nested, so these steps add up to the
 * least-squares fit on the last window, and their squared misfits add up to its misfit.
 *
 * That suits a matrix that keeps constants, since the states that last are then smooth. One that
 * keeps the mass instead piles it up in sharp peaks. There the fit is made on the transpose, which
 * keeps constants and whose cycle has the same bound.
 *
 * On a plane the fit is made along y and then along x, and removes a whole slice of the window at
 * a time. Each axis has its own predictors, from the waves that run along it. */
#include "coarse/probed/narrow.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "coarse/probed/combs.h"
#include "mgrit/parallel/team.h"
#include "operator/circulant/stencil.h"

#include <complex.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Rows in each of these groups are narrowed side by side, while a predictor is in the cache. One
 * row in SPACING is narrowed on trial, to find the width for all. */
enum { GROUP = 16, SPACING = 16, DAMPING_ROWS = 16 };

/* Added to the damping in G, so that Psi is stable for the waves that relaxation wipes out. */
static const double least_damping = 0.1;

/* The largest weighted misfit over the waves is about twice its root mean square. */
static const double peak_over_mean = 2;

/* A slice counts with the sum of its moduli, as if it were at its worst for every wave. The rate of
 * the cycles for advection is about this share of what that gives. */
static const double share_on_plane = 0.25;

static double gain(const struct pl_two_level *cycle, double modulus)
{
    return (pl_damping(cycle, modulus) + least_damping) *
           pl_geometric_sum(modulus, fmax(pl_horizon(cycle), 1));
}

double pl_narrow_tolerance(const struct pl_grid *grid, const struct pl_two_level *cycle,
                           double target)
{
    const double margin = grid->dimensions > 1 ? 2 : 16;
    return fmax(target / (margin * gain(cycle, 1)), 1e-15);
}

struct axis_fit {
    size_t reach; /* the most slices in a window */
    /* For a window of k + 1 slices: the k + 1 factors that take a weight at its start out of it,
     * from k (k + 1) / 2 on; and the squared misfit of doing so for the weight 1. */
    double *predictors, *costs;
};

struct fit {
    struct pl_matrix *rows;
    double target;
    struct axis_fit axes[PL_MAX_DIMENSIONS];
    double width;        /* on a line: that Psi's rows will have anyway, so narrowing stops there */
    struct pl_shape box; /* on a plane: to which all rows are narrowed */
    const double *sums;  /* while the transpose is fitted, those of Phi^m's rows; else NULL */
    double *cut, *squares; /* for each row: the weighted error from trimming, and the misfit^2 */
};

/* Sums the autocorrelations of some rows, which are the cosine series of their mean |s|^2 for the
 * waves along an axis. `sums` has room for the sum of each slice. */
static void correlate(const struct pl_matrix *rows, size_t axis, double *sums, double *series)
{
    const size_t count =
        rows->space.grid.dimensions > 1 ? DAMPING_ROWS : pl_least(DAMPING_ROWS, rows->count);
    for (size_t i = 0; i < count; i++) {
        const struct pl_window *window =
            &rows->windows[pl_spread_point(&rows->space.grid, i, count)];
        const struct pl_slices slices = pl_window_slices(window, 1, axis);
        memset(sums, 0, slices.count * sizeof *sums);
        for (size_t k = 0; k < pl_shape_size(&window->shape); k++) {
            sums[k / slices.length % slices.count] += window->weights[k];
        }
        for (size_t k = 0; k < slices.count; k++) {
            for (size_t lag = 0; k + lag < slices.count; lag++) {
                series[lag] += sums[k] * sums[k + lag];
            }
        }
    }
}

/* By Clenshaw's recurrence. */
static double power_at(const double *series, size_t count, double cosine)
{
    double next = 0;
    double after = 0;
    for (size_t lag = count - 1; lag > 0; lag--) {
        const double term = 2 * series[lag] + 2 * cosine * next - after;
        after = next;
        next = term;
    }
    return series[0] + cosine * next - after;
}

/* Burg's lattice recursion, on waves that lie denser near theta = 0. `forward` holds their gains.
 */
static void find_predictors(struct axis_fit *fit, size_t waves, const double complex *turns,
                            double complex *forward, double complex *backward)
{
    for (size_t i = 0; i < waves; i++) {
        backward[i] = forward[i] * turns[i];
    }
    double *predictor = fit->predictors;
    predictor[0] = 1;
    for (size_t k = 0; k < fit->reach; k++) {
        double square = 0;
        double product = 0;
        for (size_t i = 0; i < waves; i++) {
            square += creal(forward[i]) * creal(forward[i]) + cimag(forward[i]) * cimag(forward[i]);
            product +=
                creal(forward[i]) * creal(backward[i]) + cimag(forward[i]) * cimag(backward[i]);
        }
        fit->costs[k] = square / (double)waves;
        const double reflection = -product / square;
        for (size_t i = 0; i < waves; i++) {
            const double complex before = forward[i];
            forward[i] += reflection * backward[i];
            backward[i] = (backward[i] + reflection * before) * turns[i];
        }
        double *longer = predictor + k + 1;
        for (size_t i = 0; i <= k + 1; i++) {
            longer[i] =
                (i <= k ? predictor[i] : 0) + (i > 0 ? reflection * predictor[k + 1 - i] : 0);
        }
        predictor = longer;
    }
}

/* The damping of a wave is that of the rows' mean |s|^2, relative to the constant's. */
static bool prepare(const struct pl_matrix *rows, size_t axis, struct axis_fit *fit,
                    const struct pl_two_level *cycle, struct pl_error *error)
{
    const size_t reach = fit->reach;
    fit->costs = pl_allocate(reach, sizeof *fit->costs, error);
    if (rows->space.grid.components > 1) {
        /* A system's waves are damped each in its own way, so its rows are only cut off. */
        for (size_t k = 0; fit->costs != NULL && k < reach; k++) {
            fit->costs[k] = gain(cycle, 1) * gain(cycle, 1);
        }
        return fit->costs != NULL;
    }
    const size_t waves = 2 * reach + 32;
    fit->predictors = pl_allocate(reach + 1, (reach / 2 + 2) * sizeof(double), error);
    double *series = pl_allocate(reach, 2 * sizeof *series, error);
    double complex *turns = pl_allocate(waves, 3 * sizeof *turns, error);
    const bool ok =
        fit->costs != NULL && fit->predictors != NULL && series != NULL && turns != NULL;
    if (ok) {
        correlate(rows, axis, series + reach, series);
        const double of_constant = power_at(series, reach, 1);
        for (size_t i = 0; i < waves; i++) {
            const double s = ((double)i + 0.5) / (double)waves;
            turns[i] = cexp(I * M_PI * s * s);
            const double power = fmax(power_at(series, reach, creal(turns[i])), 0);
            turns[waves + i] = gain(cycle, power < of_constant ? sqrt(power / of_constant) : 1);
        }
        find_predictors(fit, waves, turns, turns + waves, turns + 2 * waves);
    }
    free(series);
    free(turns);
    return ok;
}

static double estimate_of(double cut, double square)
{
    return cut + peak_over_mean * sqrt(square);
}

static void replace_first(double *restrict weights, size_t last, const double *restrict predictor)
{
    const double end = weights[0];
#pragma omp simd
    for (size_t k = 1; k <= last; k++) {
        weights[k] -= end * predictor[k];
    }
}

static void replace_last(double *restrict weights, size_t last, const double *restrict predictor)
{
    const double end = weights[last];
#pragma omp simd
    for (size_t k = 0; k < last; k++) {
        weights[k] -= end * predictor[last - k];
    }
}

/* Moves the weight of the slice at one end onto the others. */
static void replace_end(struct pl_window *window, size_t axis, bool at_start,
                        const double *predictors)
{
    const struct pl_slices slices = pl_window_slices(window, 1, axis);
    const size_t last = slices.count - 1;
    const double *predictor = predictors + last * (last + 1) / 2;
    if (slices.length == 1) {
        for (size_t r = 0; r < slices.runs; r++) {
            (at_start ? replace_first : replace_last)(window->weights + r * slices.count, last,
                                                      predictor);
        }
        return;
    }
    const double *end = window->weights + (at_start ? 0 : last) * slices.length;
    for (size_t k = 1; k <= last; k++) {
        double *slice = window->weights + (at_start ? k : last - k) * slices.length;
#pragma omp simd
        for (size_t i = 0; i < slices.length; i++) {
            slice[i] -= end[i] * predictor[k];
        }
    }
}

/* Removes the smaller end of a window along an axis, unless the estimate would pass `target`. */
static bool shorten(const struct fit *fit, struct pl_window *window, size_t axis, double target,
                    double cut, double *square)
{
    const struct pl_grid *grid = &fit->rows->space.grid;
    const size_t last = window->shape.count[axis] - 1;
    const double first_size = pl_window_slice_size(window, grid->components, axis, 0);
    const double last_size = pl_window_slice_size(window, grid->components, axis, last);
    const bool at_start = first_size < last_size;
    const double size = at_start ? first_size : last_size;
    const double more = *square + size * size * fit->axes[axis].costs[last];
    /* A row that reaches all around the grid has no ends, and may span a real boundary. */
    if (estimate_of(cut, more) > target || last + 1 == grid->axes[axis].size) {
        return false;
    }
    *square = more;
    if (grid->components == 1) {
        replace_end(window, axis, at_start, fit->axes[axis].predictors);
    }
    pl_window_shorten(window, grid->components, axis, at_start);
    return true;
}

/* Where the flow compresses by s, a row is s times wider than a column. */
static double compression(const struct fit *fit, size_t j)
{
    const struct pl_window *column = &fit->rows->windows[j];
    const size_t middle =
        pl_wrap(column->shape.first[0] + (ptrdiff_t)(column->shape.count[0] / 2), fit->rows->count);
    return fit->sums != NULL ? fmax(fit->sums[middle], 1) : 1;
}

/* The least width at which the rows on trial all meet the target. */
static bool find_width(struct fit *fit, struct pl_error *error)
{
    const struct pl_matrix *rows = fit->rows;
    const size_t block = rows->space.grid.components * rows->space.grid.components;
    double *copy = pl_allocate(fit->axes[0].reach, block * sizeof *copy, error);
    if (copy == NULL) {
        return false;
    }
    fit->width = 1;
    for (size_t j = 0; j < rows->count; j += SPACING) {
        struct pl_window window = rows->windows[j];
        for (size_t i = 0; i < window.shape.count[0] * block; i++) {
            copy[i] = window.weights[i];
        }
        window.weights = copy;
        double square = 0;
        const double factor = compression(fit, j);
        while ((double)window.shape.count[0] * factor > fit->width && window.shape.count[0] > 1 &&
               shorten(fit, &window, 0, fit->target, fit->cut[j], &square)) {
        }
        fit->width = fmax(fit->width, (double)window.shape.count[0] * factor);
    }
    free(copy);
    return true;
}

static bool narrow_group(void *context, size_t group, struct pl_error *error)
{
    (void)error;
    const struct fit *fit = context;
    const size_t first = group * GROUP;
    const size_t end = pl_least(first + GROUP, fit->rows->count);
    const double least = fmax(fit->width / compression(fit, (first + end) / 2), 1);
    for (size_t count = fit->axes[0].reach; (double)count >= least + 0.5; count--) {
        for (size_t j = first; j < end; j++) {
            if (fit->rows->windows[j].shape.count[0] == count) {
                shorten(fit, &fit->rows->windows[j], 0, fit->target, fit->cut[j], &fit->squares[j]);
            }
        }
    }
    return true;
}

static bool narrow_on_line(struct fit *fit, size_t threads, double *estimate,
                           struct pl_error *error)
{
    const size_t points = fit->rows->count;
    const bool ok = find_width(fit, error) &&
                    pl_team_run(threads, (points + GROUP - 1) / GROUP, narrow_group, fit, error);
    for (size_t j = 0; j < points; j++) {
        *estimate = fmax(*estimate, estimate_of(fit->cut[j], fit->squares[j]));
    }
    return ok;
}

/* Sets squares[w] to the mean, over the rows on trial, of the squared misfit with w slices along
 * the axis. `copy` has room for a window. */
static void try_widths(const struct fit *fit, size_t axis, double *copy, double *squares)
{
    const struct pl_grid *grid = &fit->rows->space.grid;
    const size_t nx = grid->axes[0].size;
    double count = 0;
    for (size_t j = 0; j < fit->rows->count; j++) {
        if ((j % nx + 5 * (j / nx)) % SPACING != 0) {
            continue;
        }
        struct pl_window window = fit->rows->windows[j];
        window.weights = memcpy(copy, window.weights,
                                pl_shape_size(&window.shape) * grid->components * grid->components *
                                    sizeof *copy);
        double square = 0;
        for (size_t w = window.shape.count[axis] - 1; w > 0; w--) {
            squares[w] += shorten(fit, &window, axis, INFINITY, 0, &square) ? square : INFINITY;
        }
        count++;
    }
    for (size_t w = 0; w < fit->axes[axis].reach; w++) {
        squares[w] /= count;
    }
}

/* The box of the fewest points whose estimate meets the target. */
static bool find_box(struct fit *fit, double *estimate, struct pl_error *error)
{
    const size_t components = fit->rows->space.grid.components;
    const size_t most_x = fit->axes[0].reach;
    const size_t most_y = fit->axes[1].reach;
    double *in_x = pl_allocate(most_x + most_y + 2 + most_x * most_y * components * components,
                               sizeof *in_x, error);
    if (in_x == NULL) {
        return false;
    }
    double *in_y = in_x + most_x + 1;
    try_widths(fit, 0, in_y + most_y + 1, in_x);
    try_widths(fit, 1, in_y + most_y + 1, in_y);
    double cut = 0;
    for (size_t j = 0; j < fit->rows->count; j++) {
        cut += fit->cut[j] / (double)fit->rows->count;
    }
    const double share = components == 1 ? share_on_plane : 1;
    fit->box = (struct pl_shape){{0, 0}, {most_x, most_y}};
    *estimate = share * cut;
    for (size_t y = 1; y <= most_y; y++) {
        for (size_t x = 1; x <= most_x; x++) {
            const double of_box = share * estimate_of(cut, in_x[x] + in_y[y]);
            if (of_box <= fit->target && x * y < pl_shape_size(&fit->box)) {
                fit->box = (struct pl_shape){{0, 0}, {x, y}};
                *estimate = of_box;
            }
        }
    }
    free(in_x);
    return true;
}

/* For the points of the grid's line y. */
static bool narrow_to_box(void *context, size_t y, struct pl_error *error)
{
    (void)error;
    const struct fit *fit = context;
    const size_t nx = fit->rows->space.grid.axes[0].size;
    for (size_t j = y * nx; j < (y + 1) * nx; j++) {
        struct pl_window *window = &fit->rows->windows[j];
        for (size_t axis = PL_MAX_DIMENSIONS; axis-- > 0;) {
            while (window->shape.count[axis] > fit->box.count[axis] &&
                   shorten(fit, window, axis, INFINITY, 0, &fit->squares[j])) {
            }
        }
    }
    return true;
}

/* The few rows that a saddle of the flow stretches most would set the size of all. So the box is
 * chosen by the mean over the rows. */
static bool narrow_on_plane(struct fit *fit, size_t threads, double *estimate,
                            struct pl_error *error)
{
    return find_box(fit, estimate, error) &&
           pl_team_run(threads, fit->rows->space.grid.axes[1].size, narrow_to_box, fit, error);
}

/* This comes first, which keeps the fit from moving weight beyond a real end of the grid. */
static void trim(struct fit *fit, const struct pl_two_level *cycle, double tolerance)
{
    const struct pl_matrix *rows = fit->rows;
    const double largest_gain = gain(cycle, 1);
    for (size_t j = 0; j < rows->count; j++) {
        fit->cut[j] = largest_gain *
                      pl_window_trim(&rows->windows[j], rows->space.grid.components, tolerance);
    }
}

/* Whether the columns' sums are more nearly equal than the rows', at most points where it shows. */
static bool keeps_mass(const struct pl_matrix *rows, double tolerance, double *sums)
{
    const size_t points = rows->count;
    const size_t nx = rows->space.grid.axes[0].size;
    double *of_columns = sums + points;
    for (size_t j = 0; j < points; j++) {
        const struct pl_window *row = &rows->windows[j];
        const double *weight = row->weights;
        double sum = 0;
        for (size_t l = 0; l < row->shape.count[1]; l++) {
            double *line = of_columns + pl_window_line(&row->shape, &rows->space.grid, l);
            size_t x = pl_wrap(row->shape.first[0], nx);
            for (size_t k = 0; k < row->shape.count[0]; k++, x = x + 1 < nx ? x + 1 : 0) {
                sum += *weight;
                line[x] += *weight++;
            }
        }
        sums[j] = sum;
    }
    ptrdiff_t votes = 0;
    for (size_t j = 0; j < points; j++) {
        const double lead =
            fabs(sums[j] - sums[points / 2]) - fabs(of_columns[j] - of_columns[points / 2]);
        votes += (lead > tolerance) - (lead < -tolerance);
    }
    /* On a plane a few stray rows must not decide: a shear widens each transpose. */
    return votes > (rows->space.grid.dimensions > 1 ? (ptrdiff_t)points / 16 : 0);
}

bool pl_narrow(struct pl_matrix *rows, const struct pl_two_level *cycle, double target,
               size_t threads, struct pl_narrowing *result, struct pl_error *error)
{
    const size_t points = rows->count;
    struct fit fit = {rows, target, .cut = pl_allocate(points, 4 * sizeof(double), error)};
    if (fit.cut == NULL) {
        return false;
    }
    fit.squares = fit.cut + points;
    double *sums = fit.cut + 2 * points;
    const struct pl_grid *grid = &rows->space.grid;
    const double tolerance = pl_narrow_tolerance(grid, cycle, target);
    trim(&fit, cycle, (grid->dimensions > 1 ? 0.5 : 2) * tolerance);
    struct pl_shape box = pl_matrix_box(rows);
    *result = (struct pl_narrowing){.reach = pl_most(box.count[0], box.count[1])};
    const bool by_columns = grid->components == 1 && pl_shape_size(&box) < points &&
                            keeps_mass(rows, 16 * tolerance, sums);
    bool ok = !by_columns || pl_matrix_transpose(rows, error);
    box = pl_matrix_box(rows);
    fit.sums = by_columns ? sums : NULL;
    for (size_t a = 0; a < pl_most(grid->dimensions, 1); a++) {
        fit.axes[a].reach = box.count[a];
        ok = ok && prepare(rows, a, &fit.axes[a], cycle, error);
    }
    ok = ok &&
         (grid->dimensions > 1 ? narrow_on_plane : narrow_on_line)(&fit, threads, &result->estimate,
                                                                   error) &&
         (!by_columns || pl_matrix_transpose(rows, error));
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        free(fit.axes[a].predictors);
        free(fit.axes[a].costs);
    }
    free(fit.cut);
    return ok;
}
