#include "coarse/coarse.h"

#include "coarse/space_coarsening.h"
#include "coarse/time_periodic.h"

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
            pl_time_periodic_validate(request, error)) &&
           (request->timeline->levels == 1 || strategy->validate == NULL ||
            strategy->validate(request, error));
}
