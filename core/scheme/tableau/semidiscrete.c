#include "scheme/tableau/semidiscrete.h"

#include "base/memory.h"
#include "base/minmax.h"
#include "problem/speed.h"
#include "scheme/differences.h"

#include <math.h>
#include <stdlib.h>

/* Which of D+ and D- the run needs. A steady speed of one sign makes L narrower. */
static bool find_signs(const struct pl_semidiscrete *equation, bool *positive, bool *negative,
                       struct pl_error *error)
{
    const struct pl_problem *problem = equation->problem;
    *positive = *negative = equation->conservative || !pl_formula_is_steady(problem->speed_formula);
    struct pl_coefficient *speed = pl_speed_create(problem, NULL, error);
    for (size_t j = 0; speed != NULL && j < problem->grid.axes[0].size && !(*positive && *negative);
         j++) {
        const double a =
            pl_coefficient_value(speed, pl_axis_position(&problem->grid.axes[0], j), 0);
        *positive |= a > 0;
        *negative |= a < 0;
    }
    pl_coefficient_destroy(speed);
    return speed != NULL;
}

/* reach[0] and reach[1] count the offsets below and above 0. */
static void widen(size_t reach[2], const struct pl_stencil *stencil, bool mirrored)
{
    reach[mirrored] = pl_most(reach[mirrored], pl_stencil_reach_before(stencil));
    reach[!mirrored] = pl_most(reach[!mirrored], pl_stencil_reach_after(stencil));
}

static bool make_shape(struct pl_semidiscrete *equation, const struct pl_stencil *first,
                       const struct pl_stencil *second, const struct pl_space *space,
                       struct pl_error *error)
{
    bool needed[2];
    size_t reach[2] = {0, 0};
    if (!find_signs(equation, &needed[0], &needed[1], error)) {
        return false;
    }
    for (size_t side = 0; side < 2; side++) {
        if (needed[side]) {
            widen(reach, first, side == 1);
        }
    }
    if (equation->problem->diffusion != 0) {
        widen(reach, second, false);
    }
    if (equation->direction != 0) {
        const bool upstream = equation->direction < 0;
        equation->ghosts = reach[upstream];
        reach[upstream] = pl_most(reach[upstream], reach[!upstream] > 0 ? equation->nodes - 1 : 0);
    }
    const struct pl_shape offsets = PL_LINE_SHAPE(-(ptrdiff_t)reach[0], reach[0] + 1 + reach[1]);
    return pl_diagonals_make(space, offsets, &equation->pattern, error);
}

static bool make_weights(struct pl_semidiscrete *equation, const struct pl_stencil *first,
                         const struct pl_stencil *second, struct pl_error *error)
{
    const struct pl_problem *problem = equation->problem;
    const double dx = problem->grid.axes[0].spacing;
    const size_t count = equation->pattern.shape.count[0];
    equation->plus = pl_allocate(3 * count, sizeof(double), error);
    if (equation->plus == NULL) {
        return false;
    }
    equation->minus = equation->plus + count;
    equation->rest = equation->minus + count;
    for (size_t k = 0; k < count; k++) {
        const ptrdiff_t offset = equation->pattern.shape.first[0] + (ptrdiff_t)k;
        equation->plus[k] = -pl_stencil_at(first, offset) / dx;
        equation->minus[k] = pl_stencil_at(first, -offset) / dx;
        equation->rest[k] = problem->diffusion / (dx * dx) * pl_stencil_at(second, offset) -
                            (offset == 0 ? problem->reaction : 0);
    }
    return true;
}

/* The points that are stepped: with a positive speed, the point j = 0 holds the inflow value. */
static size_t stepped_points(const struct pl_semidiscrete *equation)
{
    return equation->problem->grid.axes[0].size - (equation->direction > 0);
}

bool pl_semidiscrete_make(const struct pl_runge_kutta *method, const struct pl_problem *problem,
                          const struct pl_space *space, struct pl_semidiscrete *equation,
                          struct pl_error *error)
{
    *equation = (struct pl_semidiscrete){.problem = problem,
                                         .conservative = problem->conservative &&
                                                         problem->speed_formula != NULL};
    struct pintlab_stencil given = method->derivative;
    const struct pl_stencil first = pl_stencil_view(&given);
    struct pl_stencil second = {0};
    bool ok = problem->boundary != PL_BOUNDARY_INFLOW ||
              pl_flow_direction(problem, &equation->direction, error);
    equation->nodes = pl_least(pl_extrapolation_nodes(method->order), stepped_points(equation));
    ok = ok && pl_second_derivative(method->order, &second, error) &&
         make_shape(equation, &first, &second, space, error) &&
         make_weights(equation, &first, &second, error);
    pl_stencil_free(&second);
    return ok;
}

void pl_semidiscrete_free(struct pl_semidiscrete *equation)
{
    pl_matrix_free(&equation->pattern);
    free(equation->plus);
}

static size_t entry_count(const struct pl_semidiscrete *equation)
{
    return equation->pattern.shape.count[0] * equation->pattern.space.length;
}

double *pl_semidiscrete_matrix_create(const struct pl_semidiscrete *equation,
                                      struct pl_error *error)
{
    return pl_allocate(entry_count(equation) + equation->ghosts * equation->ghosts, sizeof(double),
                       error);
}

/* The rows of the lane layout that the offsets reach. */
static size_t reached_length(const struct pl_semidiscrete *equation)
{
    const struct pl_matrix *pattern = &equation->pattern;
    return (pattern->space.rows + pattern->shape.count[0] - 1) * pattern->space.lanes;
}

/* The factors of D+ and of D- on those rows, and the speed in the natural layout. */
size_t pl_semidiscrete_scratch(const struct pl_semidiscrete *equation)
{
    return 2 * reached_length(equation) + equation->problem->grid.axes[0].size;
}

/* The speed at point j beyond an end. Outside a bounded domain its formula need not be finite. */
static double speed_beyond(const struct pl_semidiscrete *equation, struct pl_coefficient *speed,
                           double t, const double *a, ptrdiff_t j)
{
    const struct pl_axis *axis = &equation->problem->grid.axes[0];
    if (equation->direction == 0 || !equation->conservative) {
        return a[pl_wrap(j, axis->size)];
    }
    const double value = pl_coefficient_value(speed, axis->origin + (double)j * axis->spacing, t);
    return isfinite(value) ? value : a[j < 0 ? 0 : axis->size - 1];
}

static void split_speed(const struct pl_semidiscrete *equation, struct pl_coefficient *speed,
                        double t, const double *a, double *plus, double *minus)
{
    const struct pl_space *space = &equation->pattern.space;
    const ptrdiff_t nx = (ptrdiff_t)space->size;
    const size_t length = reached_length(equation);
    ptrdiff_t row = equation->pattern.shape.first[0];
    for (size_t i = 0; i < length; row++) {
        for (size_t lane = 0; lane < space->lanes; lane++, i++) {
            const ptrdiff_t j = (ptrdiff_t)(lane * space->rows) + row;
            plus[i] = j >= 0 && j < nx ? a[j] : speed_beyond(equation, speed, t, a, j);
        }
    }
    if (!equation->conservative) {
#pragma omp simd
        for (size_t i = 0; i < length; i++) {
            minus[i] = (plus[i] - fabs(plus[i])) / 2;
            plus[i] -= minus[i];
        }
        return;
    }
    double alpha = 0;
    for (ptrdiff_t j = 0; j < nx; j++) {
        alpha = fabs(a[j]) > alpha ? fabs(a[j]) : alpha;
    }
#pragma omp simd
    for (size_t i = 0; i < length; i++) {
        minus[i] = (plus[i] - alpha) / 2;
        plus[i] = (plus[i] + alpha) / 2;
    }
}

static void clear_row(const struct pl_matrix *pattern, size_t j, double *entries)
{
    for (size_t k = 0; k < pattern->shape.count[0]; k++) {
        entries[pl_diagonals_index(pattern, j, pattern->shape.first[0] + (ptrdiff_t)k)] = 0;
    }
}

/* An advective entry takes the factors at its row's point, a conservative one at its column's. */
static void fill_entries(const struct pl_semidiscrete *equation, const double *plus,
                         const double *minus, double *entries)
{
    const struct pl_matrix *pattern = &equation->pattern;
    const struct pl_space *space = &pattern->space;
    const size_t lanes = space->lanes;
    for (size_t k = 0; k < pattern->shape.count[0]; k++) {
        const size_t shift =
            (equation->conservative ? k : (size_t)-pattern->shape.first[0]) * lanes;
        const struct pl_multiple terms[] = {{equation->plus[k], plus + shift},
                                            {equation->minus[k], minus + shift}};
        space->kernels->fill_diagonal(equation->rest[k], terms, entries + k * lanes,
                                      pattern->shape.count[0], space->rows);
    }
    for (size_t j = space->size; j < space->rows * lanes; j++) {
        clear_row(pattern, j, entries);
    }
}

/* The grid point of the stepped point i, counted downstream. */
static size_t point_of(const struct pl_semidiscrete *equation, size_t i)
{
    return equation->direction > 0 ? i + 1 : equation->problem->grid.axes[0].size - 1 - i;
}

/* Moves the weights of row i that lie beyond the ends: to the ghosts, or to the nodes. */
static void close_row(const struct pl_semidiscrete *equation, size_t i, double *matrix)
{
    const struct pl_matrix *pattern = &equation->pattern;
    const ptrdiff_t n = (ptrdiff_t)stepped_points(equation);
    double *diagonal = matrix + pl_diagonals_index(pattern, point_of(equation, i), 0);
    const ptrdiff_t downstream = equation->direction * (ptrdiff_t)pattern->space.lanes;
    for (size_t k = 0; k < pattern->shape.count[0]; k++) {
        const ptrdiff_t offset = equation->direction * (pattern->shape.first[0] + (ptrdiff_t)k);
        const ptrdiff_t column = (ptrdiff_t)i + offset;
        const double weight = diagonal[offset * downstream];
        if (column >= 0 && column < n) {
            continue;
        }
        diagonal[offset * downstream] = 0;
        if (column < 0 && -offset <= (ptrdiff_t)equation->ghosts) {
            matrix[entry_count(equation) + i * equation->ghosts + (size_t)(-1 - column)] = weight;
        }
        for (size_t l = 0; column >= n && l < equation->nodes; l++) {
            diagonal[(n - 1 - (ptrdiff_t)(l + i)) * downstream] +=
                weight * pl_lagrange_weight(equation->nodes, l, (double)(n - 1 - column));
        }
    }
}

static void close_ends(const struct pl_semidiscrete *equation, double *matrix)
{
    const struct pl_matrix *pattern = &equation->pattern;
    const size_t n = stepped_points(equation);
    const size_t head = pl_least(pattern->shape.count[0], n);
    for (size_t i = 0; i < head; i++) {
        close_row(equation, i, matrix);
    }
    for (size_t i = pl_most(head, n - head); i < n; i++) {
        close_row(equation, i, matrix);
    }
    if (equation->direction > 0) {
        clear_row(pattern, 0, matrix);
    }
}

bool pl_semidiscrete_fill(const struct pl_semidiscrete *equation, struct pl_coefficient *speed,
                          double t, double *matrix, double *scratch, struct pl_error *error)
{
    double *plus = scratch;
    double *minus = plus + reached_length(equation);
    double *a = minus + reached_length(equation);
    if (!pl_coefficient_sample(speed, t, a, error)) {
        return false;
    }
    split_speed(equation, speed, t, a, plus, minus);
    fill_entries(equation, plus, minus, matrix);
    if (equation->direction == 0) {
        return true;
    }
    close_ends(equation, matrix);
    return pl_flow_check(equation->problem, speed, equation->direction, t, error);
}

void pl_semidiscrete_add_ghosts(const struct pl_semidiscrete *equation, const double *matrix,
                                const double *ghosts, double *state)
{
    const double *weights = matrix + entry_count(equation);
    for (size_t i = 0; i < pl_least(equation->ghosts, stepped_points(equation)); i++) {
        double *value = state + pl_space_index(&equation->pattern.space, point_of(equation, i));
        for (size_t g = 0; g < equation->ghosts; g++) {
            *value += weights[i * equation->ghosts + g] * ghosts[g];
        }
    }
}
