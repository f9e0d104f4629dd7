#include "scheme/bounded.h"

#include "base/blas.h"
#include "base/memory.h"
#include "base/order.h"
#include "stencil/factors.h"

#include <limits.h>
#include <stdlib.h>

static size_t reach_before(const struct pl_stencil *stencil)
{
    return stencil->first < 0 ? (size_t)-stencil->first : 0;
}

static size_t reach_after(const struct pl_stencil *stencil)
{
    const ptrdiff_t last = stencil->first + (ptrdiff_t)stencil->count - 1;
    return last > 0 ? (size_t)last : 0;
}

/* Lagrange's weights for the nodes 0, -1, -2, ... at the point g + 1. */
static void fill_extrapolation(struct pl_bounded_operator *bounded)
{
    for (size_t g = 0; g < bounded->after; g++) {
        for (size_t l = 0; l < bounded->nodes; l++) {
            double weight = 1;
            for (size_t m = 0; m < bounded->nodes; m++) {
                weight *= m == l ? 1 : (double)(g + 1 + m) / ((double)m - (double)l);
            }
            bounded->extrapolation[g * bounded->nodes + l] = weight;
        }
    }
}

static lapack_int band_rows(const struct pl_bounded_operator *bounded)
{
    return 2 * bounded->below + bounded->above + 1;
}

static double *band_entry(const struct pl_bounded_operator *bounded, size_t row, size_t column)
{
    const size_t diagonal = (size_t)bounded->below + (size_t)bounded->above;
    return &bounded->factors[column * (size_t)band_rows(bounded) + diagonal + row - column];
}

/* A weight on an extrapolated ghost goes to the values that the ghost is made of. */
static void fill_band(const struct pl_bounded_operator *bounded)
{
    const struct pl_stencil *stencil = &bounded->op.implicit_part;
    const size_t n = bounded->n;
    for (size_t row = 0; row < n; row++) {
        for (size_t k = 0; k < stencil->count; k++) {
            const ptrdiff_t column = (ptrdiff_t)(row + k) + stencil->first;
            if (column >= (ptrdiff_t)n) {
                const double *weights =
                    bounded->extrapolation + ((size_t)column - n) * bounded->nodes;
                for (size_t l = 0; l < bounded->nodes; l++) {
                    *band_entry(bounded, row, n - 1 - l) += stencil->weights[k] * weights[l];
                }
            } else if (column >= 0) {
                *band_entry(bounded, row, (size_t)column) += stencil->weights[k];
            }
        }
    }
}

static bool factor(struct pl_bounded_operator *bounded, struct pl_error *error)
{
    const size_t n = bounded->n;
    size_t below = pl_most(reach_before(&bounded->op.implicit_part) + 1, bounded->nodes) - 1;
    size_t above = reach_after(&bounded->op.implicit_part);
    below = below < n ? below : n - 1;
    above = above < n ? above : n - 1;
    PL_REQUIRE_KEY(n <= INT_MAX / (2 * below + above + 1), error, "nx",
                   "the banded matrix of an implicit step is too large for LAPACK; lower nx");
    bounded->below = (lapack_int)below;
    bounded->above = (lapack_int)above;
    bounded->factors = pl_allocate(n, (size_t)band_rows(bounded) * sizeof(double), error);
    bounded->pivots = pl_allocate(n, sizeof *bounded->pivots, error);
    if (bounded->factors == NULL || bounded->pivots == NULL) {
        return false;
    }
    fill_band(bounded);
    pl_blas_use_one_thread();
    const lapack_int status =
        LAPACKE_dgbtrf_work(LAPACK_COL_MAJOR, (lapack_int)n, (lapack_int)n, bounded->below,
                            bounded->above, bounded->factors, band_rows(bounded), bounded->pivots);
    PL_REQUIRE_KEY(status == 0, error, "boundary",
                   "an implicit step is singular once it is cut off at the ends; use an explicit "
                   "or an upwind one");
    return true;
}

/* Shifting both parts alike leaves the periodic operator as it is. But cut off, Phi_I has a bounded
 * inverse for one shift only: that at which its symbol does not wind around 0. */
static void unwind(struct pl_operator *op)
{
    struct pl_factors factors;
    pl_stencil_trim(&op->implicit_part);
    if (pl_stencil_factor(&op->implicit_part, (size_t)1 << 16, &factors)) {
        op->explicit_part.first -= factors.shift;
        op->implicit_part.first -= factors.shift;
    }
}

bool pl_bounded_make(struct pl_operator op, size_t n, size_t nodes,
                     struct pl_bounded_operator *bounded, struct pl_error *error)
{
    unwind(&op);
    *bounded = (struct pl_bounded_operator){
        .op = op,
        .n = n,
        .nodes = nodes < n ? nodes : n,
        .before = pl_most(reach_before(&op.explicit_part), reach_before(&op.implicit_part)),
        .after = pl_most(reach_after(&op.explicit_part), reach_after(&op.implicit_part)),
    };
    bounded->extrapolation = pl_allocate(bounded->after, bounded->nodes * sizeof(double), error);
    if (bounded->extrapolation == NULL) {
        return false;
    }
    fill_extrapolation(bounded);
    return pl_operator_is_explicit(&op) || factor(bounded, error);
}

void pl_bounded_free(struct pl_bounded_operator *bounded)
{
    pl_operator_free(&bounded->op);
    free(bounded->extrapolation);
    free(bounded->factors);
    free(bounded->pivots);
}

/* In blocks, so that the sums stay in the first-level cache. */
static void apply(const struct pl_stencil *stencil, size_t n, const double *restrict u,
                  double *restrict result)
{
    enum { BLOCK = 512 };
    for (size_t start = 0; start < n; start += BLOCK) {
        const size_t end = start + BLOCK < n ? start + BLOCK : n;
        for (size_t i = start; i < end; i++) {
            result[i] = 0;
        }
        for (size_t k = 0; k < stencil->count; k++) {
            const double weight = stencil->weights[k];
            const double *shifted = u + stencil->first + (ptrdiff_t)k;
#pragma omp simd
            for (size_t i = start; i < end; i++) {
                result[i] += weight * shifted[i];
            }
        }
    }
}

void pl_bounded_step(const struct pl_bounded_operator *bounded, double *u, double *next)
{
    const size_t n = bounded->n;
    for (size_t g = 0; g < bounded->after; g++) {
        u[n + g] = 0;
        for (size_t l = 0; l < bounded->nodes; l++) {
            u[n + g] += bounded->extrapolation[g * bounded->nodes + l] * u[n - 1 - l];
        }
    }
    apply(&bounded->op.explicit_part, n, u, next);
    if (bounded->factors == NULL) {
        return;
    }
    const struct pl_stencil *stencil = &bounded->op.implicit_part;
    for (size_t row = 0; row < n && row < reach_before(stencil); row++) {
        for (size_t k = 0; k < stencil->count && row + k < reach_before(stencil); k++) {
            next[row] -= stencil->weights[k] * next[(ptrdiff_t)(row + k) + stencil->first];
        }
    }
    /* It can fail only on its arguments, which the factorization has accepted. */
    (void)LAPACKE_dgbtrs_work(LAPACK_COL_MAJOR, 'N', (lapack_int)n, bounded->below, bounded->above,
                              1, bounded->factors, band_rows(bounded), bounded->pivots, next,
                              (lapack_int)n);
}
