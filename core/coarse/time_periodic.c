#include "coarse/time_periodic.h"

#include "analysis/spectra.h"
#include "base/memory.h"
#include "coarse/periodic.h"
#include "coarse/strategy.h"
#include "operator/circulant/circulant.h"
#include "operator/circulant/spectrum.h"

#include <stdlib.h>
#include <string.h>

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

bool pl_time_periodic_validate(const struct pl_coarse_request *request, struct pl_error *error)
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

static struct pl_stepper *solve_by_modes(const struct pl_analysis *analysis,
                                         const struct pl_space *space, struct pl_error *error)
{
    struct pl_spectra spectra;
    if (!pl_spectra_make(analysis, &spectra, error)) {
        return NULL;
    }
    struct pl_stepper *solve = pl_spectral_stepper(spectra.periodic_solve, space, error);
    pl_spectra_free(&spectra);
    return solve;
}

bool pl_add_periodic_solve(struct pl_hierarchy *hierarchy, const struct pl_coarse_request *request,
                           double *periods, struct pl_error *error)
{
    struct pl_system *system = &hierarchy->system;
    const struct pl_analysis analysis = pl_coarse_analysis(request, &hierarchy->operators);
    const bool counts =
        request->timeline->levels > 1 && request->options->strategy->bound_key != NULL;
    system->periodic_solve = hierarchy->periodic_solve =
        analysis.time_periodic && analysis.operators != NULL
            ? solve_by_modes(&analysis, &hierarchy->steppers[0]->space, error)
            : pl_periodic_solve_by_stepping(system, request->fine, &system->periodic_start,
                                            counts ? periods : NULL, error);
    pl_ranks_broadcast(request->ranks, 0, periods, sizeof *periods);
    return pl_ranks_agree(request->ranks, hierarchy->periodic_solve != NULL, error);
}

bool pl_refine_periodic_start(const struct pl_coarse_request *request, const struct pl_stepper *phi,
                              double *values, struct pl_error *error)
{
    const size_t nt = request->timeline->steps[0];
    const size_t size = phi->space.size;
    const struct pl_system fine = {.timeline = {.levels = 1, .steps = {nt}}, .steppers = {phi}};
    if (!pl_has_periodic_modes(request->fine) || phi->traits.circulant == NULL) {
        return pl_periodic_newton_step(&fine, values, error);
    }
    const struct pl_analysis analysis = {&phi->space.grid, &fine.timeline, request->method,
                                         phi->traits.circulant, .time_periodic = true};
    struct pl_stepper *inverse = solve_by_modes(&analysis, &phi->space, error);
    double *change = inverse != NULL ? pl_allocate(size, sizeof *change, error) : NULL;
    bool ok = change != NULL &&
              pl_stepper_run(phi, nt, memcpy(change, values, size * sizeof *change), error);
    for (size_t j = 0; ok && j < size; j++) {
        change[j] -= values[j];
    }
    ok = ok && pl_stepper_run(inverse, 1, change, error);
    for (size_t j = 0; ok && j < size; j++) {
        values[j] += change[j];
    }
    free(change);
    pl_stepper_destroy(inverse);
    return ok;
}
