#include "scheme/direct.h"

#include "scheme/differences.h"

#include <math.h>

struct step {
    double dt, cfl;
    double decay; /* reaction dt */
};

static bool describe(struct pl_context *context, struct step step, struct pintlab_stencil *phi_e,
                     struct pintlab_stencil *phi_i, struct pl_error *error)
{
    const struct pintlab_plugin *plugin = context->plugin;
    *phi_e = (struct pintlab_stencil){0};
    *phi_i = (struct pintlab_stencil){.count = 1, .weights = {1}};
    context->shown.dt = step.dt;
    if (!pl_context_check(context, plugin->phi(&context->shown, step.cfl, phi_e, phi_i), "phi",
                          error)) {
        return false;
    }
    if (!pl_weights_validate(phi_e, "Phi_E", error) ||
        !pl_weights_validate(phi_i, "Phi_I", error)) {
        return PL_FAIL_KEY(error, "scheme", "after phi of the plugin '%s' at cfl %g, %s",
                           plugin->name, step.cfl, error->message);
    }
    if ((plugin->flags & PINTLAB_USES_REACTION) == 0) {
        for (size_t k = 0; k < phi_e->count; k++) {
            phi_e->weights[k] *= exp(-step.decay);
        }
    }
    return true;
}

bool pl_direct_operator(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                        size_t stride, struct pl_operator *result, struct pl_error *error)
{
    const double steps = (double)stride;
    const struct step step = {steps * problem->dt, steps * problem->cfl,
                              problem->reaction * steps * problem->dt};
    struct pintlab_stencil phi_e;
    struct pintlab_stencil phi_i;
    struct pl_context context;
    const bool ok = pl_problem_context(problem, plugin, 0, 1, &context, error) &&
                    describe(&context, step, &phi_e, &phi_i, error);
    pl_context_close(&context);
    if (!ok) {
        return false;
    }
    struct pl_stencil explicit_part = pl_stencil_view(&phi_e);
    struct pl_stencil implicit_part = pl_stencil_view(&phi_i);
    if (problem->speed < 0) {
        pl_stencil_mirror(&explicit_part);
        pl_stencil_mirror(&implicit_part);
    }
    return pl_operator_make(&explicit_part, &implicit_part, result, error);
}

bool pl_direct_stencils(struct pl_context *context, const struct pl_problem *problem, double dt,
                        struct pintlab_stencil *phi_e, struct pintlab_stencil *phi_i,
                        struct pl_error *error)
{
    const struct step step = {dt, problem->cfl * (dt / problem->dt), problem->reaction * dt};
    return describe(context, step, phi_e, phi_i, error);
}
