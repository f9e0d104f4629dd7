#include "operator/varying/lu.h"

#include "base/memory.h"
#include "base/minmax.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* An entry of C: where it is stored, and the index of its row in a state. */
struct crossing {
    size_t entry, row;
    size_t place;   /* of its row, among those of its lane that have crossings */
    size_t unknown; /* of its column, in the dense system */
    double weight;
};

struct pl_lu {
    const struct pl_matrix *matrix;
    struct pl_lane_bands bands;
    size_t crossing_count, most_places, unknowns;
    struct crossing *crossings;
    size_t *columns;        /* of each unknown */
    size_t *swaps;          /* the pivot rows of the dense system */
    double *dense, *values; /* I + B^-1 C on those columns, row by row; and its right-hand side */
    double *states;         /* one for pl_lu_solve, and two for the trial */
    double *buffer;
};

static size_t unknown_of(struct pl_lu *lu, size_t column)
{
    size_t unknown = lu->unknowns;
    while (unknown > 0 && lu->columns[unknown - 1] != column) {
        unknown--;
    }
    if (unknown > 0) {
        return unknown - 1;
    }
    lu->columns[lu->unknowns] = column;
    return lu->unknowns++;
}

/* Lists the crossings of the points begin ... end - 1, which are one lane's. */
static void list_crossings(struct pl_lu *lu, size_t begin, size_t end)
{
    const struct pl_matrix *matrix = lu->matrix;
    const struct pl_space *space = &matrix->space;
    size_t place = 0;
    for (size_t j = begin; j < end; j++) {
        const size_t before = lu->crossing_count;
        for (size_t k = 0; k < matrix->shape.count[0]; k++) {
            const ptrdiff_t offset = matrix->shape.first[0] + (ptrdiff_t)k;
            const ptrdiff_t point = (ptrdiff_t)j + offset;
            if (point < (ptrdiff_t)begin || point >= (ptrdiff_t)end) {
                const size_t column = pl_space_index(space, pl_wrap(point, space->size));
                lu->crossings[lu->crossing_count++] =
                    (struct crossing){.entry = pl_diagonals_index(matrix, j, offset),
                                      .row = pl_space_index(space, j),
                                      .place = place,
                                      .unknown = unknown_of(lu, column)};
            }
        }
        place += lu->crossing_count > before;
    }
    lu->most_places = pl_most(lu->most_places, place);
}

struct pl_lu *pl_lu_create(const struct pl_matrix *matrix, struct pl_error *error)
{
    const struct pl_space *space = &matrix->space;
    const size_t most =
        space->lanes * matrix->shape.count[0]; /* rows with crossings, and unknowns */
    struct pl_lu *lu = pl_allocate(1, sizeof *lu, error);
    if (lu == NULL) {
        return NULL;
    }
    lu->matrix = matrix;
    lu->bands = (struct pl_lane_bands){.entries = pl_diagonals_create(matrix, error),
                                       .below = pl_stencil_reach_before(&matrix->gathering.stencil),
                                       .above = pl_stencil_reach_after(&matrix->gathering.stencil),
                                       .rows = space->rows};
    lu->crossings = pl_allocate(most * matrix->shape.count[0], sizeof *lu->crossings, error);
    lu->columns = pl_allocate(most, sizeof *lu->columns, error);
    lu->swaps = pl_allocate(most, sizeof *lu->swaps, error);
    lu->dense = pl_allocate(most * most, sizeof *lu->dense, error);
    lu->values = pl_allocate(most, sizeof *lu->values, error);
    lu->states = pl_states_create(space, 3, error);
    lu->buffer = pl_allocate(pl_matrix_work_length(matrix), sizeof *lu->buffer, error);
    if (lu->bands.entries == NULL || lu->crossings == NULL || lu->columns == NULL ||
        lu->swaps == NULL || lu->dense == NULL || lu->values == NULL || lu->states == NULL ||
        lu->buffer == NULL) {
        pl_lu_destroy(lu);
        return NULL;
    }
    for (size_t begin = 0; begin < space->size; begin += space->rows) {
        list_crossings(lu, begin, pl_least(begin + space->rows, space->size));
    }
    return lu;
}

void pl_lu_destroy(struct pl_lu *lu)
{
    if (lu != NULL) {
        free(lu->bands.entries);
        free(lu->crossings);
        free(lu->columns);
        free(lu->swaps);
        free(lu->dense);
        free(lu->values);
        free(lu->states);
        free(lu->buffer);
        free(lu);
    }
}

/* One substitution gives a column of B^-1 in every lane. */
static void fill_dense(struct pl_lu *lu)
{
    const struct pl_space *space = &lu->matrix->space;
    const size_t n = lu->unknowns;
    const struct crossing *const end = lu->crossings + lu->crossing_count;
    double *response = lu->states;
    for (size_t i = 0; i < n * n; i++) {
        lu->dense[i] = i % (n + 1) == 0;
    }
    for (size_t place = 0; place < lu->most_places; place++) {
        /* Not 0, from which the response would decay through the slow subnormal numbers. */
        for (size_t i = 0; i < space->length; i++) {
            response[i] = 1e-100;
        }
        for (const struct crossing *c = lu->crossings; c < end; c++) {
            response[c->row] = c->place == place ? 1 : response[c->row];
        }
        space->kernels->substitute(lu->bands, response, response);
        for (const struct crossing *c = lu->crossings; c < end; c++) {
            for (size_t i = 0; c->place == place && i < n; i++) {
                if (((lu->columns[i] ^ c->row) & (space->lanes - 1)) == 0) { /* the same lane */
                    lu->dense[i * n + c->unknown] += response[lu->columns[i]] * c->weight;
                }
            }
        }
    }
}

static void swap(double *x, double *y)
{
    const double kept = *x;
    *x = *y;
    *y = kept;
}

/* With partial pivoting. LAPACK's would take a lock, in the middle of a step. */
static void factor_dense(struct pl_lu *lu)
{
    const size_t n = lu->unknowns;
    double *a = lu->dense;
    for (size_t k = 0; k < n; k++) {
        size_t pivot = k;
        for (size_t i = k + 1; i < n; i++) {
            pivot = fabs(a[i * n + k]) > fabs(a[pivot * n + k]) ? i : pivot;
        }
        lu->swaps[k] = pivot;
        for (size_t j = 0; pivot != k && j < n; j++) {
            swap(&a[k * n + j], &a[pivot * n + j]);
        }
        for (size_t i = k + 1; i < n; i++) {
            const double multiple = a[i * n + k] /= a[k * n + k];
            for (size_t j = k + 1; fabs(multiple) > 1e-50 && j < n; j++) {
                a[i * n + j] -= multiple * a[k * n + j];
            }
        }
    }
}

static void solve_dense(struct pl_lu *lu)
{
    const size_t n = lu->unknowns;
    const double *a = lu->dense;
    double *x = lu->values;
    for (size_t k = 0; k < n; k++) {
        swap(&x[k], &x[lu->swaps[k]]);
    }
    for (size_t k = 0; k < n; k++) {
        for (size_t i = k + 1; i < n; i++) {
            x[i] -= a[i * n + k] * x[k];
        }
    }
    for (size_t k = n; k-- > 0;) {
        x[k] /= a[k * n + k];
        for (size_t i = 0; i < k; i++) {
            x[i] -= a[i * n + k] * x[k];
        }
    }
}

void pl_lu_solve(struct pl_lu *lu, double *x)
{
    const struct pl_kernels *kernels = lu->matrix->space.kernels;
    kernels->substitute(lu->bands, x, lu->states);
    for (size_t i = 0; i < lu->unknowns; i++) {
        lu->values[i] = lu->states[lu->columns[i]];
    }
    solve_dense(lu);
    for (size_t i = 0; i < lu->crossing_count; i++) {
        x[lu->crossings[i].row] -= lu->crossings[i].weight * lu->values[lu->crossings[i].unknown];
    }
    kernels->substitute(lu->bands, x, x);
}

/* Whether solving with M v gives v back, for a random v. */
static bool passes_trial(struct pl_lu *lu)
{
    const struct pl_space *space = &lu->matrix->space;
    double *v = lu->states + space->length;
    double *x = v + space->length;
    space->random(space, 1, 0, v);
    pl_matrix_apply(lu->matrix, v, (struct pl_output){.rows = x}, lu->buffer);
    pl_state_clear(space, lu->states);
    /* Even a backward-stable solve errs by about 1e-16 |M v|, if |M^-1| is 1. */
    const double size = space->distance_squared(space, x, lu->states) + (double)space->size;
    pl_lu_solve(lu, x);
    return space->distance_squared(space, x, v) <= 1e-20 * size;
}

bool pl_lu_factor(struct pl_lu *lu)
{
    const struct pl_matrix *matrix = lu->matrix;
    const struct pl_space *space = &matrix->space;
    double *bands = lu->bands.entries;
    memcpy(bands, matrix->weights, matrix->shape.count[0] * space->length * sizeof *bands);
    for (size_t j = space->size; j < space->rows * space->lanes; j++) {
        bands[pl_diagonals_index(matrix, j, 0)] = 1;
    }
    for (size_t i = 0; i < lu->crossing_count; i++) {
        lu->crossings[i].weight = bands[lu->crossings[i].entry];
        bands[lu->crossings[i].entry] = 0;
    }
    space->kernels->factor(lu->bands);
    fill_dense(lu);
    factor_dense(lu);
    return passes_trial(lu);
}
