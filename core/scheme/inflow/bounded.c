#include "scheme/inflow/bounded.h"

#include "base/blas.h"
#include "base/memory.h"
#include "base/minmax.h"
#include "operator/circulant/factors.h"
#include "scheme/differences.h"

#include <lapacke.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Phi_I in LAPACK's band storage. */
struct band {
    lapack_int below, above, rows;
    double *entries;
};

static size_t edge_count(const struct pl_bounded_operator *bounded)
{
    return bounded->head + bounded->n - bounded->tail;
}

static size_t edge_row(const struct pl_bounded_operator *bounded, size_t edge)
{
    return edge < bounded->head ? edge : edge - bounded->head + bounded->tail;
}

static double *band_entry(const struct band *band, size_t row, size_t column)
{
    const size_t diagonal = (size_t)band->below + (size_t)band->above;
    return &band->entries[column * (size_t)band->rows + diagonal + row - column];
}

/* A weight on an extrapolated ghost goes to the values that the ghost is made of. */
static void fill_band(const struct pl_bounded_operator *bounded, const struct band *band)
{
    const struct pl_stencil *stencil = &bounded->op.implicit_part;
    const size_t n = bounded->n;
    for (size_t row = 0; row < n; row++) {
        for (size_t k = 0; k < stencil->shape.count[0]; k++) {
            const ptrdiff_t column = (ptrdiff_t)(row + k) + stencil->shape.first[0];
            if (column >= (ptrdiff_t)n) {
                const double *weights =
                    bounded->extrapolation + ((size_t)column - n) * bounded->nodes;
                for (size_t l = 0; l < bounded->nodes; l++) {
                    *band_entry(band, row, n - 1 - l) += stencil->weights[k] * weights[l];
                }
            } else if (column >= 0) {
                *band_entry(band, row, (size_t)column) += stencil->weights[k];
            }
        }
    }
}

/* Keeps the part of a column of Phi_I^-1 that can show beside rounding. */
static bool keep_response(struct pl_bounded_operator *bounded, size_t edge, double *column,
                          struct pl_error *error)
{
    const double negligible = 1e-17 / pl_weights_size(&bounded->op.implicit_part);
    for (size_t i = 0; i < bounded->n; i++) {
        column[i] = fabs(column[i]) < negligible ? 0 : column[i];
    }
    size_t begin = 0;
    size_t end = bounded->n;
    while (begin + 1 < end && (column[begin] == 0 || column[end - 1] == 0)) {
        column[begin] == 0 ? begin++ : end--;
    }
    if (edge < bounded->head) {
        bounded->changed_head = pl_most(bounded->changed_head, end);
    } else {
        bounded->changed_tail = pl_least(bounded->changed_tail, begin);
    }
    return pl_stencil_make((ptrdiff_t)begin, end - begin, column + begin, &bounded->responses[edge],
                           error);
}

static bool solve_for_edges(struct pl_bounded_operator *bounded, const struct band *band,
                            lapack_int *pivots, double *column, struct pl_error *error)
{
    const lapack_int n = (lapack_int)bounded->n;
    fill_band(bounded, band);
    const struct pl_blas_hold hold = pl_blas_hold();
    const lapack_int status = LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, n, n, band->below, band->above,
                                                  band->entries, band->rows, pivots);
    pl_blas_release(hold);
    PL_REQUIRE_KEY(status == 0, error, "boundary",
                   "an implicit step is singular once it is cut off at the ends; use an explicit "
                   "or an upwind one");
    bool ok = true;
    for (size_t edge = 0; ok && edge < edge_count(bounded); edge++) {
        memset(column, 0, bounded->n * sizeof *column);
        column[edge_row(bounded, edge)] = 1;
        /* It can fail only on its arguments, which the factorization has accepted. */
        (void)LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', n, band->below, band->above, 1,
                                  band->entries, band->rows, pivots, column, n);
        ok = keep_response(bounded, edge, column, error);
    }
    return ok;
}

static bool find_responses(struct pl_bounded_operator *bounded, struct pl_error *error)
{
    const struct pl_stencil *stencil = &bounded->op.implicit_part;
    const size_t n = bounded->n;
    const size_t below =
        pl_least(pl_most(pl_stencil_reach_before(stencil) + 1, bounded->nodes), n) - 1;
    const size_t above = pl_least(pl_stencil_reach_after(stencil), n - 1);
    const size_t rows = 2 * below + above + 1;
    PL_REQUIRE_KEY(n <= INT_MAX / rows, error, "nx",
                   "the banded matrix of an implicit step is too large for LAPACK; lower nx");
    const struct band band = {(lapack_int)below, (lapack_int)above, (lapack_int)rows,
                              pl_allocate(n, rows * sizeof(double), error)};
    lapack_int *pivots = pl_allocate(n, sizeof *pivots, error);
    double *column = pl_allocate(n, sizeof *column, error);
    bounded->responses = pl_allocate(edge_count(bounded), sizeof *bounded->responses, error);
    bounded->changed_tail = n;
    const bool ok = band.entries != NULL && pivots != NULL && column != NULL &&
                    bounded->responses != NULL &&
                    solve_for_edges(bounded, &band, pivots, column, error);
    free(band.entries);
    free(pivots);
    free(column);
    return ok;
}

/* Shifting both parts alike leaves the periodic operator as it is. But cut off, Phi_I has a bounded
 * inverse for one shift only: that at which its symbol does not wind around 0. */
static void unwind(struct pl_operator *op)
{
    struct pl_factors factors;
    pl_stencil_trim(&op->implicit_part);
    if (pl_stencil_factor(&op->implicit_part, (size_t)1 << 16, &factors)) {
        op->explicit_part.shape.first[0] -= factors.shift;
        op->implicit_part.shape.first[0] -= factors.shift;
    }
}

bool pl_bounded_make(struct pl_operator op, const struct pl_space *space, bool reversed,
                     size_t nodes, struct pl_bounded_operator *bounded, struct pl_error *error)
{
    if (reversed) {
        pl_stencil_mirror(&op.explicit_part);
        pl_stencil_mirror(&op.implicit_part);
    }
    unwind(&op);
    const struct pl_stencil *e = &op.explicit_part;
    const struct pl_stencil *i = &op.implicit_part;
    const size_t n = space->size - !reversed;
    *bounded = (struct pl_bounded_operator){
        .op = op,
        .n = n,
        .nodes = pl_least(nodes, n),
        .before = pl_most(pl_stencil_reach_before(e), pl_stencil_reach_before(i)),
        .after = pl_most(pl_stencil_reach_after(e), pl_stencil_reach_after(i)),
    };
    bounded->head = pl_least(bounded->before, n);
    bounded->tail = n - pl_least(bounded->after, n - bounded->head);
    bounded->indices = pl_allocate(n, sizeof *bounded->indices, error);
    bounded->extrapolation = pl_allocate(bounded->after, bounded->nodes * sizeof(double), error);
    if (bounded->indices == NULL || bounded->extrapolation == NULL) {
        return false;
    }
    for (size_t j = 0; j < n; j++) {
        bounded->indices[j] = pl_space_index(space, reversed ? n - 1 - j : j + 1);
    }
    for (size_t g = 0; g < bounded->after; g++) {
        for (size_t l = 0; l < bounded->nodes; l++) {
            bounded->extrapolation[g * bounded->nodes + l] =
                pl_lagrange_weight(bounded->nodes, l, -(double)(g + 1));
        }
    }
    return pl_operator_is_explicit(&op) || find_responses(bounded, error);
}

void pl_bounded_free(struct pl_bounded_operator *bounded)
{
    for (size_t edge = 0; bounded->responses != NULL && edge < edge_count(bounded); edge++) {
        pl_stencil_free(&bounded->responses[edge]);
    }
    pl_operator_free(&bounded->op);
    free(bounded->indices);
    free(bounded->extrapolation);
    free(bounded->responses);
}

/* Copies the values that the edge rows read, and extrapolates those beyond the outflow end. */
static void gather(const struct pl_bounded_operator *bounded, const double *state, double *u)
{
    const size_t n = bounded->n;
    const size_t head = pl_least(bounded->head + bounded->after, n);
    const size_t tail =
        bounded->after > 0 ? pl_most(bounded->before + bounded->after, bounded->nodes) : 0;
    for (size_t i = 0; i < head; i++) {
        u[i] = state[bounded->indices[i]];
    }
    for (size_t i = n - pl_least(tail, n - head); i < n; i++) {
        u[i] = state[bounded->indices[i]];
    }
    for (size_t g = 0; g < bounded->after; g++) {
        double sum = 0;
        for (size_t l = 0; l < bounded->nodes; l++) {
            sum += bounded->extrapolation[g * bounded->nodes + l] * u[n - 1 - l];
        }
        u[n + g] = sum;
    }
}

/* Skips the values before `lowest`, which are zero. */
static double row_times(const struct pl_stencil *stencil, size_t row, const double *u,
                        ptrdiff_t lowest)
{
    const ptrdiff_t first = (ptrdiff_t)row + stencil->shape.first[0];
    double sum = 0;
    for (ptrdiff_t k = first < lowest ? lowest - first : 0; k < (ptrdiff_t)stencil->shape.count[0];
         k++) {
        sum += stencil->weights[k] * u[first + k];
    }
    return sum;
}

static void add_change(const struct pl_bounded_operator *bounded, size_t begin, size_t end,
                       double *change, double *to)
{
    for (size_t i = begin; i < end; i++) {
        to[bounded->indices[i]] += change[i];
        change[i] = 0;
    }
}

void pl_bounded_mend(const struct pl_bounded_operator *bounded, const double *from, double *to,
                     struct pl_bounded_work work)
{
    const struct pl_operator *op = &bounded->op;
    const ptrdiff_t lowest = work.has_ghosts ? -(ptrdiff_t)bounded->before : 0;
    gather(bounded, from, work.u);
    if (bounded->responses == NULL) {
        for (size_t edge = 0; edge < edge_count(bounded); edge++) {
            const size_t row = edge_row(bounded, edge);
            to[bounded->indices[row]] = row_times(&op->explicit_part, row, work.u, lowest);
        }
        return;
    }
    gather(bounded, to, work.next);
    for (size_t edge = 0; edge < edge_count(bounded); edge++) {
        const size_t row = edge_row(bounded, edge);
        const double residual = row_times(&op->explicit_part, row, work.u, lowest) -
                                row_times(&op->implicit_part, row, work.next, lowest);
        const struct pl_stencil *response = &bounded->responses[edge];
        double *change = work.change + response->shape.first[0];
#pragma omp simd
        for (size_t i = 0; i < response->shape.count[0]; i++) {
            change[i] += residual * response->weights[i];
        }
    }
    add_change(bounded, 0, bounded->changed_head, work.change, to);
    add_change(bounded, pl_most(bounded->changed_head, bounded->changed_tail), bounded->n,
               work.change, to);
}
