#include "scheme/problem.h"

bool pl_problem_is_circulant(const struct pl_problem *problem, struct pl_error *reason)
{
    PL_REQUIRE_KEY(problem->speed_formula == NULL, reason, "speed",
                   "'speed' depends on x or t, so the step has no spectrum");
    return true;
}

bool pl_problem_context(const struct pl_problem *problem, const struct pintlab_plugin *plugin,
                        size_t level, size_t stride, struct pl_context *context,
                        struct pl_error *error)
{
    *context = (struct pl_context){.plugin = plugin, .initial_text = problem->initial};
    context->shown = (struct pintlab_context){
        .nx = problem->nx,
        .points = problem->nx,
        .level = level,
        .dx = pl_problem_dx(problem),
        .dt = pl_problem_step(problem, stride, 0),
        .final_time = pl_problem_time(problem, 1, problem->nt),
        .speed = problem->speed,
        .diffusion = problem->diffusion,
        .reaction = problem->reaction,
    };
    return pl_context_open(context, problem->options, problem->option_count, error);
}
