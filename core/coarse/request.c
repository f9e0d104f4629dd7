#include "coarse/coarse.h"

#include "analysis/spectra.h"
#include "coarse/space_coarsening.h"
#include "operator/circulant/spectrum.h"

#include <stdlib.h>

bool pl_has_spectrum(const struct pl_discretization *fine)
{
    struct pl_error reason;
    return pl_discretization_problem(fine)->boundary == PL_BOUNDARY_PERIODIC &&
           pl_discretization_is_circulant(fine, &reason);
}

bool pl_has_periodic_modes(const struct pl_discretization *fine)
{
    return pl_discretization_problem(fine)->time_periodic && pl_has_spectrum(fine);
}

static bool validate_damping(const struct pl_discretization *fine, struct pl_error *error)
{
    const struct pl_grid *grid = &pl_discretization_space(fine)->grid;
    struct pl_operator phi;
    double complex *lambda = pl_discretization_operator(fine, 1, &phi, error)
                                 ? pl_operator_spectrum(&phi, grid, error)
                                 : NULL;
    pl_operator_free(&phi);
    if (lambda == NULL) {
        return false;
    }
    const size_t k = pl_largest_mode(lambda, grid);
    const double largest = cabs(lambda[k]);
    free(lambda);
    static const double undamped = 1e-12;
    PL_REQUIRE_KEY(largest < 1 - undamped, error, "time_periodic",
                   "time_periodic needs damping of every mode, but the mode theta = %s is "
                   "undamped (|lambda| = %.6g), so no single periodic solution attracts it; %s",
                   pl_theta_text(grid, k, 4).text, largest,
                   k == 0 || largest < 1 + undamped
                       ? "give a positive reaction, such as reaction: 1"
                       : "lower cfl until the scheme is stable");
    return true;
}

static bool validate_time_periodic(const struct pl_coarse_request *request, struct pl_error *error)
{
    const struct pl_timeline *timeline = request->timeline;
    PL_REQUIRE_KEY(request->method->guess != PL_GUESS_COARSE_GRID, error, "guess",
                   "guess: coarse-grid starts from an initial value, which time_periodic lacks; "
                   "use guess: nested");
    PL_REQUIRE_KEY(timeline->levels == 1 || timeline->steps[1] > 0, error, "time_periodic",
                   "time_periodic needs a coarse step in the period, but nt = %zu is less than "
                   "m = %zu; lower m, or set levels: 1",
                   timeline->steps[0], timeline->m[0]);
    if (pl_has_periodic_modes(request->fine)) {
        return validate_damping(request->fine, error);
    }
    const struct pl_problem *problem = pl_discretization_problem(request->fine);
    PL_REQUIRE_KEY(pl_scheme_is_stepping(pl_discretization_scheme(request->fine)) ||
                       problem->boundary == PL_BOUNDARY_INFLOW || problem->reaction > 0,
                   error, "time_periodic",
                   "time_periodic needs damping, but the flow keeps a constant or its mass, so no "
                   "single periodic solution attracts it; give a positive reaction, such as "
                   "reaction: 1");
    return true;
}

bool pl_require_circulant(const struct pl_coarse_request *request, struct pl_error *error)
{
    struct pl_error reason;
    PL_REQUIRE_KEY(pl_discretization_is_circulant(request->fine, &reason), error, "coarse",
                   "coarse: %s needs a circulant Phi (auto, rediscretize and ideal do not): %s",
                   request->options->strategy->name, reason.message);
    return true;
}

bool pl_coarse_validate(const struct pl_coarse_request *request, struct pl_error *error)
{
    const struct pl_strategy *strategy = request->options->strategy;
    PL_REQUIRE_KEY(strategy->coarsens_space ||
                       pl_space_stride(request, request->timeline->levels - 1) == 1,
                   error, "space_coarsening",
                   "coarse: %s keeps nx on every level, so it cannot serve space_coarsening; set "
                   "coarse: rediscretize",
                   strategy->name);
    return (!pl_discretization_problem(request->fine)->time_periodic ||
            validate_time_periodic(request, error)) &&
           (request->timeline->levels == 1 || strategy->validate == NULL ||
            strategy->validate(request, error));
}
