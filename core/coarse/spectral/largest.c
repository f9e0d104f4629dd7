#include "coarse/spectral/largest.h"

#include "base/blas.h"
#include "base/memory.h"
#include "coarse/spectral/sparsity.h"
#include "operator/circulant/spectrum.h"

#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

struct pl_largest {
    const struct pl_target *target;
    struct pl_offset *offsets; /* of all entries, from the largest down */
    /* The inverse transforms of the weights, and of the weights times lambda^m, from offset 0. */
    struct pl_stencil products, right_side;
};

/* The square of the factor by which the bound multiplies a mode's misfit, were mu = lambda^m. The
 * floor under the damping keeps Psi stable for the modes that relaxation wipes out. */
static double weight_of(const struct pl_target *target, size_t k)
{
    static const double least_damping = 0.1;
    const double kept = fmin(cabs(target->ideal[k]), 1);
    const double horizon = fmin(fmax(pl_horizon(&target->cycle), 1), 1e6);
    const double gain =
        (pl_damping(&target->cycle, kept) + least_damping) * pl_geometric_sum(kept, horizon);
    return gain * gain;
}

static bool transform_weights(struct pl_largest *largest, struct pl_error *error)
{
    const struct pl_target *target = largest->target;
    const struct pl_offset origin = {{0}};
    const size_t modes = pl_mode_count(target->grid);
    double complex *spectrum = pl_allocate(modes, sizeof *spectrum, error);
    if (spectrum == NULL) {
        return false;
    }
    for (size_t k = 0; k < modes; k++) {
        spectrum[k] = weight_of(target, k);
    }
    bool ok = pl_stencil_from_spectrum(spectrum, target->grid, origin, &largest->products, error);
    for (size_t k = 0; k < modes; k++) {
        spectrum[k] *= target->ideal[k];
    }
    ok =
        ok && pl_stencil_from_spectrum(spectrum, target->grid, origin, &largest->right_side, error);
    free(spectrum);
    return ok;
}

struct pl_largest *pl_largest_create(const struct pl_target *target, struct pl_error *error)
{
    struct pl_largest *largest = pl_allocate(1, sizeof *largest, error);
    if (largest == NULL) {
        return NULL;
    }
    largest->target = target;
    largest->offsets = pl_target_largest(target, pl_grid_points(target->grid), error);
    if (largest->offsets == NULL || !transform_weights(largest, error)) {
        pl_largest_destroy(largest);
        return NULL;
    }
    return largest;
}

void pl_largest_destroy(struct pl_largest *largest)
{
    if (largest != NULL) {
        free(largest->offsets);
        pl_stencil_free(&largest->products);
        pl_stencil_free(&largest->right_side);
        free(largest);
    }
}

/* By Cholesky's method, in `matrix`. False where that fails. */
static bool solve(const struct pl_largest *largest, size_t count, double *matrix, double *entries)
{
    const struct pl_grid *grid = largest->target->grid;
    const struct pl_offset *offsets = largest->offsets;
    for (size_t j = 0; j < count; j++) {
        entries[j] = largest->right_side.weights[pl_grid_wrap(grid, offsets[j])];
        for (size_t i = j; i < count; i++) {
            const struct pl_offset difference = pl_offset_add(offsets[i], -1, offsets[j]);
            matrix[j * count + i] = largest->products.weights[pl_grid_wrap(grid, difference)];
        }
    }
    const lapack_int n = (lapack_int)count;
    const struct pl_blas_hold hold = pl_blas_hold();
    const lapack_int info = LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'L', n, 1, matrix, n, entries, n);
    pl_blas_release(hold);
    return info == 0;
}

bool pl_largest_psi(const struct pl_largest *largest, size_t count, bool fitted,
                    struct pl_operator *psi, struct pl_error *error)
{
    const struct pl_sparsity sparsity = {count, count, largest->offsets};
    if (!fitted) {
        return pl_sparsity_truncate(largest->target, &sparsity, psi, error);
    }
    double *entries = pl_allocate(count * (count + 1), sizeof *entries, error);
    const bool ok =
        entries != NULL && (solve(largest, count, entries + count, entries)
                                ? pl_sparsity_fill(&sparsity, entries, psi, error)
                                : pl_sparsity_truncate(largest->target, &sparsity, psi, error));
    free(entries);
    return ok;
}
