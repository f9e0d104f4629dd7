/* The narrowest Psi that meets target_bound: from the spectrum where the finer stepper is
 * circulant, and otherwise by probing it. */
#include "coarse/probed/probed.h"
#include "coarse/spectral/narrowest.h"

#include <math.h>

static const struct pl_key target_bound_key = {"target_bound",
                                               PL_KIND_NUMBER,
                                               "0.02",
                                               PL_POSITIVE,
                                               .counts = PL_COUNTS_ALWAYS,
                                               .help = "for auto: the convergence bound to reach"};

static double target_of(const struct pl_coarse_request *request)
{
    return pl_coarse_value(request, &target_bound_key).number;
}

static bool validate(const struct pl_coarse_request *request, struct pl_error *error)
{
    const struct pl_traits traits = pl_discretization_traits(request->fine);
    const char *name = pl_scheme_name(pl_discretization_scheme(request->fine));
    PL_REQUIRE_KEY(
        traits.linearity != PL_NONLINEAR, error, "coarse",
        "coarse: auto needs a linear or affine step (rediscretize and ideal do not), and "
        "the plugin '%s' sets neither PINTLAB_LINEAR nor PINTLAB_AFFINE",
        name);
    PL_REQUIRE_KEY(
        pl_discretization_space(request->fine)->grid.dimensions > 0, error, "coarse",
        "coarse: auto needs a state on the grid (rediscretize and ideal do not), and that "
        "of the plugin '%s' is not nx times its `components` long",
        name);
    return true;
}

static bool make_circulant_psi(const struct pl_target *target, struct pl_operator *psi,
                               struct pl_error *error)
{
    return pl_narrowest_window(target, target_of(target->request), psi, error);
}

static struct pl_stepper *coarsen(const struct pl_stepper *finer,
                                  const struct pl_coarsening_step *step, struct pl_error *error)
{
    return finer->traits.circulant != NULL
               ? pl_spectral_coarsen(finer, step, error)
               : pl_probed_coarsen(finer, step, target_of(step->request), error);
}

static double bytes(const struct pl_coarse_request *request, size_t ranks)
{
    struct pl_error reason;
    if (pl_discretization_is_circulant(request->fine, &reason)) {
        return pl_narrowest_bytes(request);
    }
    return validate(request, &reason) ? pl_probed_bytes(request, ranks) : 0;
}

static bool is_default(const struct pl_scheme *scheme)
{
    struct pl_error reason;
    return pl_scheme_is_circulant(scheme, &reason);
}

static bool tune_start(const struct pl_tune_goal *goal, struct pl_tune_start *start)
{
    const struct pl_traits traits = pl_discretization_traits(goal->fine);
    const struct pl_grid *grid = &pl_discretization_space(goal->fine)->grid;
    struct pl_error reason;
    const bool has_square_combs =
        grid->dimensions > 1 && !pl_discretization_is_circulant(goal->fine, &reason);
    const bool is_squared =
        traits.autonomous && grid->components == 1 && !has_square_combs; /* to get Phi^m */
    *start = (struct pl_tune_start){.m = traits.autonomous && !has_square_combs ? 64 : 16,
                                    .growth = is_squared ? 0.75 : 2,
                                    .bound = pow(10, floor(log10(goal->error)) - 1)};
    return traits.linearity != PL_NONLINEAR && grid->dimensions > 0;
}

const struct pl_strategy pl_auto = {
    .name = "auto",
    .keys = {&target_bound_key},
    .cure = "a smaller target_bound",
    .is_recommended = true,
    .bound_key = &target_bound_key,
    .is_default = is_default,
    .tune_start = tune_start,
    .validate = validate,
    .cuts_off = true,
    .coarsen = coarsen,
    .bytes = bytes,
    .method = &(const struct pl_spectral_method){make_circulant_psi, .reads_cycle = true},
};
