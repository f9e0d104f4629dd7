#include "operator/circulant/factors.h"

#include "base/blas.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>

enum { MAX_ROOTS = 2 * PL_MAX_RECURRENCE_ORDER };

/* The eigenvalues of the companion matrix. A multiple root comes out as a cluster, with few digits
 * for each member, but the product over the cluster is accurate. */
static bool find_roots(const struct pl_stencil *stencil, double complex *roots)
{
    const size_t degree = stencil->shape.count[0] - 1;
    if (degree == 0) {
        return true;
    }
    double companion[MAX_ROOTS * MAX_ROOTS] = {0};
    for (size_t column = 0; column < degree; column++) {
        companion[column * degree] =
            -stencil->weights[degree - 1 - column] / stencil->weights[degree];
        if (!isfinite(companion[column * degree])) {
            return false;
        }
        if (column + 1 < degree) {
            companion[column * degree + column + 1] = 1;
        }
    }
    double real[MAX_ROOTS];
    double imaginary[MAX_ROOTS];
    double work[8 * MAX_ROOTS];
    const lapack_int n = (lapack_int)degree;
    const struct pl_blas_hold hold = pl_blas_hold();
    const lapack_int status = LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, companion, n, real,
                                                 imaginary, NULL, 1, NULL, 1, work, 8 * MAX_ROOTS);
    pl_blas_release(hold);
    if (status != 0) {
        return false;
    }
    for (size_t i = 0; i < degree; i++) {
        roots[i] = real[i] + I * imaginary[i];
    }
    return true;
}

/* The recurrence of the product of (1 - r x) over the roots r inside the unit circle, or over the
 * reciprocals of the others. */
static bool multiply_out(const double complex *roots, size_t count, bool inside,
                         struct pl_recurrence *recurrence)
{
    double complex product[MAX_ROOTS + 1] = {1};
    size_t order = 0;
    for (size_t i = 0; i < count; i++) {
        if ((cabs(roots[i]) < 1) == inside) {
            for (size_t k = ++order; k > 0; k--) {
                product[k] -= (inside ? roots[i] : 1 / roots[i]) * product[k - 1];
            }
        }
    }
    if (order > PL_MAX_RECURRENCE_ORDER) {
        return false;
    }
    *recurrence = (struct pl_recurrence){.order = order};
    for (size_t k = 0; k < order; k++) {
        recurrence->weights[k] = -creal(product[k + 1]);
    }
    return true;
}

/* Follows an impulse until all that the recurrence remembers of it is far below rounding. */
static bool find_warm_up(struct pl_recurrence *recurrence, size_t limit)
{
    double past[PL_MAX_RECURRENCE_ORDER + 1] = {1};
    for (size_t rows = 0; rows <= limit; rows++) {
        double next = 0;
        double memory = 0;
        for (size_t k = recurrence->order; k-- > 0;) {
            next += recurrence->weights[k] * past[k];
            memory += fabs(past[k]);
            past[k + 1] = past[k];
        }
        past[0] = next;
        if (memory < DBL_EPSILON / 64) {
            recurrence->warm_up = rows;
            return true;
        }
    }
    return false;
}

static double coefficient(const struct pl_recurrence *recurrence, size_t power)
{
    return power == 0 ? 1 : -recurrence->weights[power - 1];
}

/* Sets the scale by least squares, and checks the product against the stencil. */
static bool find_scale(const struct pl_stencil *stencil, struct pl_factors *factors)
{
    double product[MAX_ROOTS + 1] = {0};
    for (size_t i = 0; i <= factors->forward.order; i++) {
        for (size_t k = 0; k <= factors->backward.order; k++) {
            product[factors->forward.order - i + k] +=
                coefficient(&factors->forward, i) * coefficient(&factors->backward, k);
        }
    }
    double overlap = 0;
    double square = 0;
    for (size_t k = 0; k < stencil->shape.count[0]; k++) {
        overlap += product[k] * stencil->weights[k];
        square += product[k] * product[k];
    }
    factors->scale = overlap / square;
    double misfit = 0;
    for (size_t k = 0; k < stencil->shape.count[0]; k++) {
        misfit += fabs(factors->scale * product[k] - stencil->weights[k]);
    }
    return misfit < 64 * DBL_EPSILON * pl_weights_size(stencil);
}

bool pl_stencil_factor(const struct pl_stencil *stencil, size_t max_warm_up,
                       struct pl_factors *factors)
{
    double complex roots[MAX_ROOTS];
    const size_t degree = stencil->shape.count[0] - 1;
    if (degree > MAX_ROOTS || !find_roots(stencil, roots) ||
        !multiply_out(roots, degree, true, &factors->forward) ||
        !multiply_out(roots, degree, false, &factors->backward)) {
        return false;
    }
    factors->shift = stencil->shape.first[0] + (ptrdiff_t)factors->forward.order;
    return find_scale(stencil, factors) && find_warm_up(&factors->forward, max_warm_up) &&
           find_warm_up(&factors->backward, max_warm_up);
}
