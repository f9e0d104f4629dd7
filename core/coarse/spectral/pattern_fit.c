/* A least-squares fit on the run's pattern, for linear-fit and nonlinear-fit. */
#include "coarse/spectral/fit.h"

#include "base/memory.h"
#include "stencil/spectrum.h"

#include <stdlib.h>

static bool run(const struct pl_fitter *fitter, const struct pl_target *target,
                const struct pl_sparsity *sparsity, struct pl_operator *psi, bool *usable,
                struct pl_error *error)
{
    const size_t modes = pl_mode_count(target->nx);
    const size_t resolution =
        modes * sparsity->count <= fitter->largest_matrix ? modes : fitter->resolution;
    struct pl_fit fit = {0};
    double *weights = fitter->weights(target, error);
    double *entries = weights ? pl_allocate(sparsity->count, sizeof *entries, error) : NULL;
    const bool ok =
        entries != NULL && pl_fit_make(target, sparsity, weights, resolution, &fit, error) &&
        pl_fit_solve(&fit, entries, error) && fitter->finish(&fit, entries, psi, usable, error);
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
    bool ok = sparsity.explicit_count == target->nx
                  ? pl_sparsity_truncate(target, &sparsity, psi, error)
                  : run(fitter, target, &sparsity, psi, &usable, error);
    if (ok && !usable && sparsity.count > sparsity.explicit_count) {
        pl_message_add(target->message,
                       "The fitted Psi_I on level %zu is close to singular, so that level has an "
                       "explicit Psi; try fewer implicit offsets, or coarse: auto.",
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
