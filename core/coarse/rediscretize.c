/* Psi is the scheme, or coarse_scheme, with the level's longer time step. */
#include "coarse/strategy.h"

static const struct pl_key coarse_scheme_key = {
    "coarse_scheme",
    PL_KIND_TEXT,
    .default_note = "as scheme",
    .object = PL_OBJECT_SCHEME,
    .counts = PL_COUNTS_ALWAYS,
    .help = "for rediscretize: the plugin on the coarse levels"};

/* The coarse levels' scheme on the run's problem. */
static struct pl_discretization *discretize(const struct pl_coarse_request *request,
                                            struct pl_error *error)
{
    const struct pl_scheme *other = request->options->scheme;
    return pl_discretization_create(other != NULL ? other : pl_discretization_scheme(request->fine),
                                    pl_discretization_problem(request->fine), error);
}

static bool validate(const struct pl_coarse_request *request, struct pl_error *error)
{
    if (request->options->scheme == NULL) {
        return true;
    }
    struct pl_discretization *coarse = discretize(request, error);
    PL_REQUIRE_KEY(coarse != NULL, error, "coarse_scheme",
                   "coarse_scheme does not suit this problem: %s", error->message);
    const size_t points = pl_discretization_space(coarse)->points;
    const size_t fine_points = pl_discretization_space(request->fine)->points;
    pl_discretization_destroy(coarse);
    PL_REQUIRE_KEY(points == fine_points, error, "coarse_scheme",
                   "coarse_scheme '%s' has states of %zu values, and the fine scheme of %zu; "
                   "choose one for the same equation and grid",
                   pl_scheme_name(request->options->scheme), points, fine_points);
    return true;
}

static struct pl_stepper *coarsen(const struct pl_stepper *finer,
                                  const struct pl_coarsening_step *step, struct pl_error *error)
{
    const size_t stride = step->request->grid->stride[step->level];
    struct pl_discretization *coarse = discretize(step->request, error);
    struct pl_stepper *psi = coarse == NULL
                                 ? NULL
                                 : pl_discretization_stepper(coarse, &finer->space, step->level,
                                                             stride, PL_ROLE_ERROR, error);
    pl_discretization_destroy(coarse);
    return psi;
}

const struct pl_strategy pl_rediscretize = {
    .name = "rediscretize",
    .keys = {&coarse_scheme_key},
    .is_longer_step = true,
    .validate = validate,
    .coarsen = coarsen,
};
