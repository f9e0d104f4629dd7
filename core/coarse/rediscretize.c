/* Psi is the scheme, or coarse_scheme, with the level's longer time step and its own nx. */
#include "coarse/key_reader.h"
#include "coarse/space_coarsening.h"

static bool read_scheme(const struct pl_key_reader *reader, struct pl_key_value *value)
{
    value->object = reader->scheme(reader);
    return value->object != NULL;
}

static const struct pl_key coarse_scheme_key = {
    "coarse_scheme",
    PL_KIND_TEXT,
    .default_note = "as scheme",
    .path = PL_PATH_PLUGIN,
    .read = read_scheme,
    .counts = PL_COUNTS_ALWAYS,
    .help = "for rediscretize: the plugin on the coarse levels"};

static const struct pl_scheme *coarse_scheme(const struct pl_coarse_request *request)
{
    return pl_coarse_value(request, &coarse_scheme_key).object;
}

static struct pl_discretization *discretize(const struct pl_coarse_request *request,
                                            struct pl_error *error)
{
    return pl_discretization_create(coarse_scheme(request),
                                    pl_discretization_problem(request->fine), error);
}

static bool validate_scheme(const struct pl_coarse_request *request, struct pl_error *error)
{
    if (coarse_scheme(request) == pl_discretization_scheme(request->fine)) {
        return true;
    }
    struct pl_discretization *coarse = discretize(request, error);
    PL_REQUIRE_KEY(coarse != NULL, error, "coarse_scheme",
                   "coarse_scheme does not suit this problem: %s", error->message);
    const size_t values = pl_discretization_space(coarse)->size;
    const size_t fine_values = pl_discretization_space(request->fine)->size;
    pl_discretization_destroy(coarse);
    PL_REQUIRE_KEY(values == fine_values, error, "coarse_scheme",
                   "coarse_scheme '%s' has states of %zu values, and the fine scheme of %zu; "
                   "choose one for the same equation and grid",
                   pl_scheme_name(coarse_scheme(request)), values, fine_values);
    return true;
}

static bool validate(const struct pl_coarse_request *request, struct pl_error *error)
{
    return validate_scheme(request, error) &&
           (pl_space_stride(request, request->timeline->levels - 1) == 1 ||
            pl_space_coarsening_validate(request, coarse_scheme(request), error));
}

/* The solver keeps the restricted iterate beside the C-points. */
static double bytes(const struct pl_coarse_request *request, size_t ranks)
{
    const size_t stride = pl_space_stride(request, 1);
    const double values = (double)pl_discretization_space(request->fine)->size / (double)stride;
    return stride == 1
               ? 0
               : sizeof(double) * values * (double)request->timeline->steps[1] / (double)ranks;
}

static struct pl_stepper *coarsen(const struct pl_stepper *finer,
                                  const struct pl_coarsening_step *step, struct pl_error *error)
{
    if (pl_space_stride(step->request, step->level) > 1) {
        return pl_space_coarsening_stepper(finer, step, coarse_scheme(step->request), error);
    }
    const size_t stride = step->request->timeline->stride[step->level];
    struct pl_discretization *coarse = discretize(step->request, error);
    struct pl_stepper *psi = coarse == NULL
                                 ? NULL
                                 : pl_discretization_stepper(coarse, &finer->space, step->level,
                                                             stride, PL_ROLE_ERROR, error);
    pl_discretization_destroy(coarse);
    return psi;
}

static bool is_default(const struct pl_scheme *scheme)
{
    struct pl_error reason;
    return !pl_scheme_is_circulant(scheme, &reason);
}

static bool tune_start(const struct pl_tune_goal *goal, struct pl_tune_start *start)
{
    *start = (struct pl_tune_start){.m = 4, .is_small = true, .growth = 1};
    return !pl_has_spectrum(goal->fine);
}

const struct pl_strategy pl_rediscretize = {
    .name = "rediscretize",
    .keys = {&coarse_scheme_key},
    .is_longer_step = true,
    .coarsens_space = true,
    .is_default = is_default,
    .tune_start = tune_start,
    .validate = validate,
    .coarsen = coarsen,
    .bytes = bytes,
};
