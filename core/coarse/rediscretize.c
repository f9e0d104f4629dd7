/* Psi is the scheme, or coarse_scheme, with the level's longer time step. */
#include "coarse/coarse_scheme.h"
#include "coarse/strategy.h"

const struct pl_key pl_key_coarse_scheme = {
    "coarse_scheme", PL_KIND_TEXT, .default_note = "as scheme", .object = PL_OBJECT_SCHEME,
    .help = "for rediscretize: the plugin on the coarse levels"};

static bool build(const struct pl_target *target, struct pl_operator *psi, struct pl_error *error)
{
    const size_t stride = target->request->grid->stride[target->level];
    struct pl_coarse_scheme coarse;
    const bool ok = pl_coarse_scheme_open(target->request, &coarse, error) &&
                    pl_discretization_operator(coarse.discretization, stride, psi, error);
    pl_coarse_scheme_close(&coarse);
    return ok;
}

static struct pl_stepper *stepper(const struct pl_stepper_request *request, struct pl_error *error)
{
    return pl_discretization_stepper(request->discretization, request->space, request->level,
                                     request->stride, request->role, error);
}

const struct pl_strategy pl_rediscretize = {
    .name = "rediscretize",
    .keys = {&pl_key_coarse_scheme},
    .cure = "coarse: auto, a smaller m, or an implicit coarse_scheme for an explicit scheme",
    .source = PL_FROM_ELSEWHERE,
    .is_scheme = true,
    .build = build,
    .stepper = stepper,
};
