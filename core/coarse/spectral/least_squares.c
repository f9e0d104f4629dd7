/* The linear fit. A rational Psi is fitted by the iteration of Sanathanan and Koerner (1963):
 * Psi_E - lambda^m Psi_I is linear in the entries, and is divided by the last step's |Psi_I|. */
#include "coarse/spectral/fit.h"

#include "base/blas.h"
#include "base/memory.h"
#include "operator/circulant/spectrum.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { RATIONAL_STEPS = 10 };

/* The columns of the matrix, then the right-hand side. In memory, a complex column is the real
 * one of twice its height. */
static void assemble(const struct pl_fit *fit, const double *entries, size_t height,
                     double complex *columns)
{
    const size_t count = fit->sample.count;
    const size_t unknowns = fit->sparsity.count;
    memset(columns, 0, height * (unknowns + 1) * sizeof *columns);
    for (size_t i = 0; i < count; i++) {
        const double previous = cabs(pl_fit_symbols(fit, entries, i).implicit_part);
        const double scale = fit->scale[i] / fmax(previous, DBL_EPSILON);
        for (size_t j = 0; j < unknowns; j++) {
            const double complex wave = scale * fit->waves[j * count + i];
            columns[j * height + i] =
                j < fit->sparsity.explicit_count ? wave : -fit->ideal[i] * wave;
        }
        columns[unknowns * height + i] = scale * fit->ideal[i];
    }
}

/* By QR with pivoting: the weights span too many powers of ten for the normal equations, and zero
 * weights or a common factor of Psi_E and Psi_I leave the matrix singular. */
/* The entries that minimise the weighted sum of |lambda^m - mu|^2. */
static bool find_entries(const struct pl_fit *fit, double *entries, struct pl_error *error)
{
    const size_t unknowns = fit->sparsity.count;
    const size_t height = fit->sample.count > unknowns ? fit->sample.count : unknowns;
    const lapack_int rows = (lapack_int)(2 * height); /* the sample keeps the matrix small */
    const int steps = unknowns > fit->sparsity.explicit_count ? RATIONAL_STEPS : 1;
    double complex *columns = pl_allocate(height * (unknowns + 1), sizeof *columns, error);
    lapack_int *pivots = pl_allocate(unknowns, sizeof *pivots, error);
    bool ok = columns != NULL && pivots != NULL;
    memset(entries, 0, unknowns * sizeof *entries);
    for (int step = 0; ok && step < steps; step++) {
        double *solution = (double *)(columns + unknowns * height);
        lapack_int independent = 0;
        assemble(fit, entries, height, columns);
        memset(pivots, 0, unknowns * sizeof *pivots);
        const struct pl_blas_hold hold = pl_blas_hold();
        const lapack_int info =
            LAPACKE_dgelsy(LAPACK_COL_MAJOR, rows, (lapack_int)unknowns, 1, (double *)columns, rows,
                           solution, rows, pivots, 1e-14, &independent);
        pl_blas_release(hold);
        ok = info == 0 || PL_FAIL(error, "the fit failed: LAPACK's dgelsy returned %d", (int)info);
        memcpy(entries, solution, unknowns * sizeof *entries);
    }
    free(columns);
    free(pivots);
    return ok;
}

static size_t resolution_of(const struct pl_fitter *fitter, const struct pl_grid *grid,
                            size_t unknowns)
{
    const size_t modes = pl_mode_count(grid);
    return modes * unknowns <= fitter->largest_matrix
               ? modes
               : fitter->resolution * (grid->dimensions > 1 ? 4 : 1);
}

/* The waves and the matrix, on a sample that a changing weight
 * has doubled. In one dimension they fit in a run's general allowance. */
double pl_fit_bytes(const struct pl_coarse_request *request, const struct pl_fitter *fitter)
{
    const struct pl_grid *grid = &pl_discretization_space(request->fine)->grid;
    struct pl_sparsity counts;
    struct pl_error reason;
    if (grid->dimensions < 2 || !pl_pattern_count(request, &counts, &reason) ||
        counts.explicit_count == pl_grid_points(grid)) {
        return 0;
    }
    const double rows =
        fmin((double)pl_mode_count(grid), 2 * (double)resolution_of(fitter, grid, counts.count));
    return 2 * sizeof(double complex) * rows * (double)counts.count;
}

static bool run(const struct pl_fitter *fitter, const struct pl_target *target,
                const struct pl_sparsity *sparsity, struct pl_operator *psi, bool *usable,
                struct pl_error *error)
{
    const size_t resolution = resolution_of(fitter, target->grid, sparsity->count);
    struct pl_fit fit = {0};
    double *weights = fitter->weights(target, error);
    double *entries = weights ? pl_allocate(sparsity->count, sizeof *entries, error) : NULL;
    const bool ok =
        entries != NULL && pl_fit_make(target, sparsity, weights, resolution, &fit, error) &&
        find_entries(&fit, entries, error) && fitter->finish(&fit, entries, psi, usable, error);
    pl_fit_free(&fit);
    free(entries);
    free(weights);
    return ok;
}

bool pl_fit_pattern(const struct pl_target *target, const struct pl_fitter *fitter,
                    struct pl_operator *psi, struct pl_error *error)
{
    struct pl_sparsity sparsity;
    if (!pl_sparsity_make(target, &sparsity, error)) {
        return false;
    }
    bool usable = true;
    bool ok = sparsity.explicit_count == pl_grid_points(target->grid)
                  ? pl_sparsity_truncate(target, &sparsity, psi, error)
                  : run(fitter, target, &sparsity, psi, &usable, error);
    if (ok && !usable && sparsity.count > sparsity.explicit_count) {
        pl_messages_add(
            target->messages,
            (struct pl_message){
                .code = "singular-psi",
                .summary = "A fitted Psi_I is close to singular, so its level has an explicit Psi;",
                .cure = "try fewer implicit offsets, or coarse: auto."},
            "The fitted Psi_I on level %zu is close to singular, so that level has an "
            "explicit Psi;",
            target->level);
        sparsity.count = sparsity.explicit_count;
        ok = run(fitter, target, &sparsity, psi, &usable, error);
    }
    free(sparsity.offsets);
    PL_REQUIRE(!ok || usable, error,
               "the fit on level %zu overflows; check the weight, and that the scheme is stable",
               target->level);
    return ok;
}
