#include "scheme/problem.h"

#include "scheme/data.h"

/* Every run of a sweep passes through here, so a large grid is only sampled. */
enum { MOST_SAMPLES = 1024 };

static bool has_initial_values(const struct pl_problem *problem, struct pl_error *error)
{
    struct pl_expression *initial = pl_initial_create(problem->initial, error);
    const size_t stride = (problem->nx + MOST_SAMPLES - 1) / MOST_SAMPLES;
    double value = 0;
    bool ok = initial != NULL;
    for (size_t j = 0; ok && j < problem->nx; j += stride) {
        ok = pl_initial_at(initial, pl_problem_x(problem, j), &value, error);
    }
    pl_expression_destroy(initial);
    return ok;
}

static bool has_inflow_values(const struct pl_problem *problem, struct pl_error *error)
{
    struct pl_expression *inflow = pl_inflow_create(problem, error);
    const size_t stride = (problem->nt + MOST_SAMPLES - 1) / MOST_SAMPLES;
    double value = 0;
    bool ok = inflow != NULL;
    for (size_t n = 1; ok && n <= problem->nt; n += stride) {
        ok = pl_inflow_at(inflow, problem, 0, pl_problem_time(problem, 1, n), &value, error);
    }
    pl_expression_destroy(inflow);
    return ok;
}

static bool suits_inflow(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                         struct pl_error *error)
{
    PL_REQUIRE_KEY(pl_descriptor_form(plugin) != PL_FORM_STEP, error, "boundary",
                   "'%s' has a step of its own, which sets its own boundaries; remove 'boundary', "
                   "or use a described scheme",
                   plugin->name);
    PL_REQUIRE_KEY(problem->speed != 0, error, "boundary",
                   "nothing flows in at speed 0; give a speed, or use periodic boundaries");
    PL_REQUIRE_KEY(problem->diffusion == 0, error, "boundary",
                   "with diffusion an inflow value does not determine the solution, as the outflow "
                   "end needs a condition too; set diffusion to 0, or impose both in a stepping "
                   "plugin");
    PL_REQUIRE_KEY(problem->nx >= 2, error, "nx", "an inflow boundary needs an nx of 2 or more");
    return has_inflow_values(problem, error);
}

bool pl_plugin_suits(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                     struct pl_error *error)
{
    const enum pl_form form = pl_descriptor_form(plugin);
    PL_REQUIRE_KEY(problem->diffusion >= 0, error, "diffusion",
                   "negative diffusion makes the problem ill-posed; give 0 or more");
    PL_REQUIRE_KEY(problem->diffusion == 0 || form == PL_FORM_TABLEAU ||
                       (plugin->flags & PINTLAB_USES_DIFFUSION) != 0,
                   error, "diffusion",
                   "'%s' would ignore diffusion; set it to 0, or use a scheme that has a tableau "
                   "or the flag PINTLAB_USES_DIFFUSION",
                   plugin->name);
    PL_REQUIRE_KEY(problem->reaction == 0 || form != PL_FORM_STEP ||
                       (plugin->flags & PINTLAB_USES_REACTION) != 0,
                   error, "reaction",
                   "'%s' would ignore reaction; set it to 0, or use a scheme that is described or "
                   "has the flag PINTLAB_USES_REACTION",
                   plugin->name);
    return (problem->boundary != PL_BOUNDARY_INFLOW || suits_inflow(plugin, problem, error)) &&
           (problem->initial == NULL || has_initial_values(problem, error));
}
