#include "problem/problem.h"

#include <math.h>

bool pl_problem_is_circulant(const struct pl_problem *problem, struct pl_error *reason)
{
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        PL_REQUIRE_KEY(pl_problem_speed_formula(problem, a) == NULL, reason, pl_speed_key(a),
                       "'%s' depends on %s or t, so the step has no spectrum", pl_speed_key(a),
                       problem->grid.dimensions > 1 ? "x, y" : "x");
    }
    PL_REQUIRE_KEY(problem->times == NULL, reason, "time_map",
                   "'time_map' makes the steps uneven, so they have no one spectrum");
    return true;
}

size_t pl_problem_longest_step(const struct pl_problem *problem)
{
    size_t longest = 0;
    for (size_t n = 1; problem->times != NULL && n < problem->nt; n++) {
        if (pl_problem_step(problem, 1, n) > pl_problem_step(problem, 1, longest)) {
            longest = n;
        }
    }
    return longest;
}

/* Lets pintlab_initial read a state from a file, if it has one value at each point. With
 * space_coarsening, its grid is finer than the problem's by one factor along all axes. */
static void show_saved_state(const struct pl_problem *problem, struct pl_context *context)
{
    const struct pintlab_plugin *plugin = context->plugin;
    const struct pl_saved_states *saved = &problem->initial_state;
    const struct pl_grid *grid = &problem->grid;
    if (saved->count == 0 || plugin->components > 1 || plugin->state_size != NULL ||
        (plugin->flags & PINTLAB_OFF_GRID) != 0) {
        return;
    }
    const double ratio = (double)saved->points / (double)pl_grid_points(grid);
    const size_t factor = (size_t)(grid->dimensions > 1 ? sqrt(ratio) : ratio);
    const size_t sizes[] = {factor * grid->axes[0].size, factor * grid->axes[1].size};
    context->initial_grid = pl_grid_make(grid->dimensions, sizes, 1);
    context->initial_values =
        pl_grid_points(&context->initial_grid) == saved->points ? saved->values : NULL;
}

bool pl_problem_context(const struct pl_problem *problem, const struct pintlab_plugin *plugin,
                        size_t level, size_t stride, struct pl_context *context,
                        struct pl_error *error)
{
    *context = (struct pl_context){
        .plugin = plugin, .grid = problem->grid, .initial_text = problem->initial};
    show_saved_state(problem, context);
    context->shown = (struct pintlab_context){
        .points = pl_grid_values(&problem->grid),
        .level = level,
        .dt = pl_problem_step(problem, stride, 0),
        .start_time = problem->start_time,
        .final_time = pl_problem_time(problem, 1, problem->nt),
        .speed = problem->speed,
        .speed_y = problem->speed_y,
        .diffusion = problem->diffusion,
        .reaction = problem->reaction,
    };
    return pl_context_open(context, problem->options, problem->option_count, error);
}
