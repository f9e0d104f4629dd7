#include "coarse/coarse_scheme.h"

static const struct pl_scheme *other_scheme(const struct pl_coarse_request *request)
{
    return request->grid->levels > 1 ? request->options->scheme : NULL;
}

bool pl_coarse_scheme_open(const struct pl_coarse_request *request, struct pl_coarse_scheme *result,
                           struct pl_error *error)
{
    *result = (struct pl_coarse_scheme){.discretization = request->fine};
    const struct pl_scheme *scheme = other_scheme(request);
    if (scheme == NULL) {
        return true;
    }
    result->owned =
        pl_discretization_create(scheme, pl_discretization_problem(request->fine), error);
    result->discretization = result->owned;
    if (result->owned == NULL) {
        return PL_FAIL_KEY(error, "coarse_scheme", "coarse_scheme does not suit this problem: %s",
                           error->message);
    }
    const size_t points = pl_discretization_space(result->discretization)->points;
    const size_t fine_points = pl_discretization_space(request->fine)->points;
    PL_REQUIRE_KEY(points == fine_points, error, "coarse_scheme",
                   "coarse_scheme '%s' has states of %zu values, and the fine scheme of %zu; "
                   "choose one for the same equation and grid",
                   pl_scheme_name(scheme), points, fine_points);
    return true;
}

void pl_coarse_scheme_close(struct pl_coarse_scheme *coarse)
{
    pl_discretization_destroy(coarse->owned);
    *coarse = (struct pl_coarse_scheme){0};
}

bool pl_levels_are_circulant(const struct pl_coarse_request *request, struct pl_error *reason)
{
    const struct pl_scheme *other = other_scheme(request);
    return pl_scheme_is_circulant(pl_discretization_scheme(request->fine), reason) &&
           (other == NULL || pl_scheme_is_circulant(other, reason));
}
