#include "scheme/discretization.h"

#include "base/memory.h"
#include "operator/circulant/circulant.h"
#include "operator/kernels/spaces.h"
#include "problem/coefficient.h"
#include "problem/data.h"
#include "scheme/direct.h"
#include "scheme/inflow/inflow.h"
#include "scheme/suitability.h"
#include "scheme/ways/way.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct pl_discretization {
    const struct pl_scheme *scheme;
    const struct pintlab_plugin *plugin;
    const struct pl_problem *problem;
    enum pl_form form;
    struct pl_space space;
    struct pl_runge_kutta method; /* with PL_FORM_TABLEAU */
    struct pl_stepping stepping;  /* with PL_FORM_STEP */
};

static bool prepare(struct pl_discretization *d, struct pl_error *error)
{
    if (d->form == PL_FORM_STEP) {
        const bool ok = pl_stepping_make(d->plugin, d->problem, &d->stepping, error);
        d->space = ok ? pl_space_natural(d->stepping.grid) : d->space;
        return ok;
    }
    d->space = pl_space_lanes(d->problem->grid);
    struct pl_operator phi = {0};
    struct pl_error reason;
    const bool ok = (d->form != PL_FORM_TABLEAU ||
                     pl_runge_kutta_describe(d->plugin, d->problem, &d->method, error)) &&
                    (!pl_problem_is_circulant(d->problem, &reason) ||
                     pl_discretization_operator(d, 1, &phi, error));
    pl_operator_free(&phi);
    return ok;
}

struct pl_discretization *pl_discretization_create(const struct pl_scheme *scheme,
                                                   const struct pl_problem *problem,
                                                   struct pl_error *error)
{
    struct pl_discretization *d = pl_plugin_suits(pl_scheme_descriptor(scheme), problem, error)
                                      ? pl_allocate(1, sizeof *d, error)
                                      : NULL;
    if (d == NULL) {
        return NULL;
    }
    d->scheme = scheme;
    d->problem = problem;
    d->plugin = pl_scheme_descriptor(scheme);
    d->form = pl_descriptor_form(d->plugin);
    if (!prepare(d, error)) {
        free(d);
        return NULL;
    }
    return d;
}

void pl_discretization_destroy(struct pl_discretization *discretization)
{
    free(discretization);
}

const struct pl_scheme *pl_discretization_scheme(const struct pl_discretization *discretization)
{
    return discretization->scheme;
}

const struct pl_problem *pl_discretization_problem(const struct pl_discretization *discretization)
{
    return discretization->problem;
}

const struct pl_space *pl_discretization_space(const struct pl_discretization *discretization)
{
    return &discretization->space;
}

bool pl_discretization_is_circulant(const struct pl_discretization *discretization,
                                    struct pl_error *reason)
{
    return pl_scheme_is_circulant(discretization->scheme, reason) &&
           pl_problem_is_circulant(discretization->problem, reason);
}

struct pl_traits pl_discretization_traits(const struct pl_discretization *discretization)
{
    if (discretization->form == PL_FORM_STEP) {
        return pl_stepping_traits(&discretization->stepping);
    }
    const struct pl_problem *problem = discretization->problem;
    return (struct pl_traits){.linearity = pl_problem_is_forced(problem) ? PL_AFFINE : PL_LINEAR,
                              .autonomous = pl_problem_is_autonomous(problem),
                              .has_ends = problem->boundary == PL_BOUNDARY_INFLOW};
}

static bool derive(const struct pl_discretization *d, size_t stride, struct pl_operator *result,
                   struct pl_error *error)
{
    if (d->form == PL_FORM_TABLEAU) {
        return pl_runge_kutta_operator(&d->method, d->problem, stride, result, error);
    }
    if (d->form == PL_FORM_PHI) {
        return pl_direct_operator(d->plugin, d->problem, stride, result, error);
    }
    return pl_impulse_operator(&d->stepping, stride, result, error);
}

bool pl_discretization_operator(const struct pl_discretization *discretization, size_t stride,
                                struct pl_operator *result, struct pl_error *error)
{
    *result = (struct pl_operator){0};
    if (!pl_discretization_is_circulant(discretization, error) ||
        !derive(discretization, stride, result, error)) {
        return false;
    }
    pl_stencil_trim(&result->explicit_part);
    pl_stencil_trim(&result->implicit_part);
    if (!isfinite(pl_weights_size(&result->explicit_part) +
                  pl_weights_size(&result->implicit_part))) {
        pl_operator_free(result);
        return PL_FAIL_KEY(error, "scheme",
                           "a step of '%s' with dt = %g has entries that are not finite; take a "
                           "smaller time step",
                           pl_scheme_name(discretization->scheme),
                           pl_problem_step(discretization->problem, stride, 0));
    }
    return true;
}

struct pl_stepper *pl_discretization_stepper(const struct pl_discretization *discretization,
                                             const struct pl_space *space, size_t level,
                                             size_t stride, enum pl_role role,
                                             struct pl_error *error)
{
    const struct pl_discretization *d = discretization;
    struct pl_error reason;
    struct pl_operator phi = {0};
    const bool is_circulant = pl_discretization_is_circulant(d, &reason);
    if (is_circulant && !pl_discretization_operator(d, stride, &phi, error)) {
        return NULL;
    }
    const struct pl_step_request step = {
        .plugin = d->plugin,
        .problem = d->problem,
        .method = d->form == PL_FORM_TABLEAU ? &d->method : NULL,
        .stepping = d->form == PL_FORM_STEP ? &d->stepping : NULL,
        .phi = is_circulant ? &phi : NULL,
        .space = space,
        .level = level,
        .stride = stride,
        .is_forced = role == PL_ROLE_SOLUTION && pl_problem_is_forced(d->problem),
    };
    struct pl_stepper *stepper = pl_way_stepper(&step, error);
    pl_operator_free(&phi);
    return stepper;
}

struct pl_stepper *pl_discretization_fitted_stepper(const struct pl_discretization *discretization,
                                                    const struct pl_operator *psi,
                                                    struct pl_error *error)
{
    const struct pl_problem *problem = discretization->problem;
    return problem->boundary == PL_BOUNDARY_INFLOW
               ? pl_stepper_with_circulant(
                     pl_cut_off_stepper(psi, problem, &discretization->space, error), psi, error)
               : pl_circulant_stepper(psi, &discretization->space, error);
}

struct pl_stepper *pl_discretization_guess(const struct pl_discretization *discretization,
                                           struct pl_error *error)
{
    return pl_stepping_guesser(&discretization->stepping, &discretization->space, error);
}

bool pl_discretization_initial(const struct pl_discretization *discretization, double *values,
                               struct pl_error *error)
{
    const struct pl_problem *problem = discretization->problem;
    if (problem->initial_state.count > 0) {
        memcpy(values, problem->initial_state.values, discretization->space.size * sizeof *values);
        return true;
    }
    return discretization->form == PL_FORM_STEP
               ? pl_stepping_initial(&discretization->stepping, values, error)
               : pl_initial_sample(problem, &problem->grid, 0, values, error);
}

bool pl_discretization_initial_state(const struct pl_discretization *discretization,
                                     const struct pl_space *space, double *state,
                                     struct pl_error *error)
{
    double *values = pl_allocate(space->size, sizeof *values, error);
    const bool ok = values != NULL && pl_discretization_initial(discretization, values, error);
    if (ok) {
        pl_state_pack(space, values, state);
    }
    free(values);
    return ok;
}

bool pl_discretization_exact(const struct pl_discretization *discretization, double t,
                             size_t threads, double *values, bool *known, struct pl_error *error)
{
    const struct pl_problem *problem = discretization->problem;
    if (problem->time_periodic) { /* it is damped, so a linear one has the solution 0 */
        *known = pl_discretization_traits(discretization).linearity == PL_LINEAR;
        memset(values, 0, discretization->space.size * sizeof *values);
        return true;
    }
    if (problem->initial_state.count > 0) {
        *known = false;
        return true;
    }
    return discretization->form == PL_FORM_STEP
               ? pl_stepping_exact(&discretization->stepping, t, values, known, error)
               : pl_exact_solution(problem, t, threads, values, known, error);
}
