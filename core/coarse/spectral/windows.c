#include "coarse/spectral/windows.h"

#include "base/blas.h"
#include "base/memory.h"
#include "coarse/spectral/fit.h"
#include "grid/modes.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct pl_windows {
    struct pl_fit fit; /* on the offsets 0 ... capacity - 1 */
    struct pl_offset *offsets;
    double complex *factors; /* the scaled waves as a real matrix, factorised */
    double *tau;
    double complex *turned, *column; /* one a sampled mode */
};

static bool factorise(struct pl_windows *windows, struct pl_error *error)
{
    const struct pl_fit *fit = &windows->fit;
    const size_t count = fit->sample.count;
    const size_t capacity = fit->sparsity.count;
    windows->factors = pl_allocate(count * capacity, sizeof *windows->factors, error);
    windows->tau = pl_allocate(capacity, sizeof *windows->tau, error);
    windows->turned = pl_allocate(2 * count, sizeof *windows->turned, error);
    if (windows->factors == NULL || windows->tau == NULL || windows->turned == NULL) {
        return false;
    }
    windows->column = windows->turned + count;
    for (size_t j = 0; j < capacity; j++) {
        for (size_t i = 0; i < count; i++) {
            windows->factors[j * count + i] = fit->scale[i] * fit->waves[j * count + i];
        }
    }
    const lapack_int rows = (lapack_int)(2 * count);
    const struct pl_blas_hold hold = pl_blas_hold();
    const lapack_int info = LAPACKE_dgeqrf(LAPACK_COL_MAJOR, rows, (lapack_int)capacity,
                                           (double *)windows->factors, rows, windows->tau);
    pl_blas_release(hold);
    PL_REQUIRE(info == 0, error, "the fit failed: LAPACK's dgeqrf returned %d", (int)info);
    return true;
}

struct pl_windows *pl_windows_create(const struct pl_target *target, const double *weights,
                                     size_t capacity, struct pl_error *error)
{
    struct pl_windows *windows = pl_allocate(1, sizeof *windows, error);
    if (windows == NULL) {
        return NULL;
    }
    windows->offsets = pl_allocate(capacity, sizeof *windows->offsets, error);
    for (size_t j = 0; windows->offsets != NULL && j < capacity; j++) {
        windows->offsets[j].along[0] = (ptrdiff_t)j;
    }
    /* A bin may take twice the modes that it should, which still leaves two rows an unknown. */
    const size_t resolution = 2 * capacity + 64;
    const struct pl_sparsity sparsity = {capacity, capacity, windows->offsets};
    if (windows->offsets == NULL ||
        !pl_fit_make(target, &sparsity, weights, resolution, &windows->fit, error) ||
        !factorise(windows, error)) {
        pl_windows_destroy(windows);
        return NULL;
    }
    return windows;
}

void pl_windows_destroy(struct pl_windows *windows)
{
    if (windows != NULL) {
        pl_fit_free(&windows->fit);
        free(windows->offsets);
        free(windows->factors);
        free(windows->tau);
        free(windows->turned);
        free(windows);
    }
}

/* Moving the window to offset 0 turns lambda^m and mu by the same phase, which leaves the bound. */
static double sampled_bound(struct pl_windows *windows, const struct pl_stencil *window)
{
    const struct pl_fit *fit = &windows->fit;
    const size_t count = fit->sample.count;
    double complex *mu = windows->column;
    memset(mu, 0, count * sizeof *mu);
    for (size_t j = 0; j < window->shape.count[0]; j++) {
        const double weight = window->weights[j];
        for (size_t i = 0; i < count; i++) {
            mu[i] += weight * fit->waves[j * count + i];
        }
    }
    double bound = 0;
    for (size_t i = 0; i < count; i++) {
        bound = fmax(bound, pl_stable_bound(fit->target, windows->turned[i], mu[i]));
    }
    return bound;
}

double pl_windows_fit(struct pl_windows *windows, const struct pl_stencil *window)
{
    const struct pl_fit *fit = &windows->fit;
    const struct pl_offset back = {{-window->shape.first[0]}};
    for (size_t i = 0; i < fit->sample.count; i++) {
        windows->turned[i] =
            fit->ideal[i] * pl_mode_wave(fit->target->grid, fit->sample.bins[i].mode, back);
        windows->column[i] = fit->scale[i] * windows->turned[i];
    }
    const lapack_int rows = (lapack_int)(2 * fit->sample.count);
    const lapack_int width = (lapack_int)window->shape.count[0];
    const double *factors = (const double *)windows->factors;
    double *column = (double *)windows->column;
    double work = 0; /* a workspace of one value makes dormqr apply the reflectors one by one */
    const struct pl_blas_hold hold = pl_blas_hold();
    const bool failed = LAPACKE_dormqr_work(LAPACK_COL_MAJOR, 'L', 'T', rows, 1, width, factors,
                                            rows, windows->tau, column, rows, &work, 1) != 0 ||
                        LAPACKE_dtrtrs_work(LAPACK_COL_MAJOR, 'U', 'N', 'N', width, 1, factors,
                                            rows, column, rows) != 0;
    pl_blas_release(hold);
    if (failed) {
        return INFINITY;
    }
    memcpy(window->weights, column, window->shape.count[0] * sizeof *column);
    return sampled_bound(windows, window);
}
