/* The start of a solve. For guess: coarse-grid, the same solver first solves the problem with nx,
 * ny and nt halved, which in turn starts from a halved problem. The smallest is stepped
 * sequentially.
 */
#include "solver/object.h"

#include "base/memory.h"
#include "coarse/halving.h"
#include "grid/text.h"
#include "grid/transfer.h"
#include "input/arena.h"

#include <math.h>
#include <stdlib.h>

enum {
    STEPPED_INTERVALS = 32, /* up to this many, sequential stepping is faster than cycles */
    STEPPED_SIZE = 16,      /* an axis of up to this many points is too coarse to halve again */
    MOST_CYCLES = 10
};

/* For the halved problem. Its discretization error is far larger than what this leaves. */
static const double tolerance = 1e-2;

/* Gives `half` the time points and the initial value that `whole` has as arrays. */
static bool halve_arrays(const struct pl_problem *whole, const struct pl_grid *of_state,
                         struct pl_settings *half, struct pl_error *error)
{
    struct pl_problem *problem = &half->problem;
    if (whole->times != NULL) {
        double *times = pl_arena_allocate(&half->arena, problem->nt + 1, sizeof *times, error);
        if (times == NULL) {
            return false;
        }
        const struct pl_grid from = pl_grid_line(whole->nt, 1), to = pl_grid_line(problem->nt, 1);
        pl_linear_interpolation(&from, &to, true, whole->times, times);
        times[problem->nt] = whole->times[whole->nt];
        problem->times = times;
    }
    if (whole->initial_state.count > 0 && of_state->dimensions > 0) {
        struct pl_grid grid = problem->grid;
        grid.components = of_state->components;
        const size_t size = pl_grid_values(&grid);
        double *values = pl_arena_allocate(&half->arena, size, sizeof *values, error);
        if (values == NULL) {
            return false;
        }
        pl_linear_interpolation(of_state, &grid, true, whole->initial_state.values, values);
        problem->initial_state = (struct pl_saved_states){1, size, values};
    }
    return true;
}

/* An odd nx is rounded down and an odd nt up, so that the CFL number does not grow if both are
 * halved. `half` borrows all but what is in its arena. */
static bool halve(struct pintlab_solver *solver, bool halves_nx, bool halves_nt,
                  struct pl_settings *half)
{
    *half = *solver->settings;
    half->arena = NULL;
    const struct pl_grid *of_state = &solver->run.system.steppers[0]->space.grid;
    const struct pl_problem *whole = &solver->settings->problem;
    struct pl_problem *problem = &half->problem;
    problem->grid = pl_grid_coarsened(&whole->grid, halves_nx ? 2 : 1);
    problem->nt = halves_nt ? (whole->nt + 1) / 2 : whole->nt;
    const double stretch = (double)whole->nt / (double)problem->nt;
    problem->dt *= stretch;
    problem->cfl *= stretch * (double)problem->grid.axes[0].size / (double)whole->grid.axes[0].size;
    half->method.tolerance = tolerance;
    half->method.max_iterations = MOST_CYCLES;
    return pl_solver_agree(solver, halve_arrays(whole, of_state, half, &solver->error));
}

/* Unless `to_solve`, it only makes the fine stepper and the initial value. */
static bool build(struct pintlab_solver *solver, struct pl_settings *settings, bool to_solve)
{
    struct pl_coarsening coarsening = settings->coarsening;
    coarsening.levels = to_solve ? coarsening.levels : 1;
    pl_run_clear(&solver->run);
    settings->timeline = pl_timeline_make(settings->problem.nt, &coarsening);
    return pl_solver_build(solver, to_solve) == PINTLAB_OK;
}

/* Whether the halved problem is large enough for cycles, and the run's strategy serves it. */
static bool is_worth_solving(struct pintlab_solver *solver)
{
    const struct pl_settings *settings = solver->settings;
    const struct pl_timeline timeline =
        pl_timeline_make(settings->problem.nt, &settings->coarsening);
    struct pl_coarse_request request = solver->run.request;
    request.timeline = &timeline;
    const struct pl_grid *grid = &solver->run.system.steppers[0]->space.grid;
    bool is_resolved = true;
    for (size_t a = 0; a < grid->dimensions; a++) {
        is_resolved = is_resolved && grid->axes[a].size > STEPPED_SIZE;
    }
    return timeline.levels > 1 && timeline.steps[1] > STEPPED_INTERVALS && is_resolved &&
           pl_solver_agree(solver, pl_coarse_validate(&request, &solver->error));
}

/* Whether the cycles have left an iterate that is no worse than their guess. */
static bool solve(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    bool ok = pl_solver_start(solver);
    while (ok && pl_mgrit_history(run->mgrit)->outcome == PL_ITERATING) {
        ok = pl_mgrit_iterate(run->mgrit, &solver->error);
    }
    if (!ok) {
        return false;
    }
    const struct pl_history *history = pl_mgrit_history(run->mgrit);
    pl_solver_count_work(solver);
    return history->outcome != PL_DIVERGED &&
           history->residuals[history->iterations] <= history->residuals[0];
}

/* Leaves the halved problem solved, or else ready for sequential stepping. */
static bool solve_or_step(struct pintlab_solver *half, struct pl_settings *settings, bool *failed)
{
    if (!build(half, settings, false)) {
        return false;
    }
    if (!is_worth_solving(half)) {
        return true;
    }
    *failed = !build(half, settings, true) || !solve(half);
    return !*failed || build(half, settings, false);
}

/* Takes over the account of the work on the coarser grids. */
static bool count_guess(struct pintlab_solver *solver, struct pl_run *half)
{
    struct pl_work *work = pl_allocate(1, sizeof *work, &solver->error);
    if (work != NULL) {
        *work = half->work;
        half->work.guess = NULL;
        work->timeline = half->system.timeline;
        work->size = (double)half->system.steppers[0]->space.size /
                     (double)solver->run.system.steppers[0]->space.size;
        work->setup_seconds = half->hierarchy->seconds;
        solver->run.work.guess = work;
    }
    return pl_solver_agree(solver, work != NULL);
}

static bool start_from(struct pintlab_solver *solver, struct pintlab_solver *half)
{
    struct pl_run *run = &solver->run;
    const struct pl_stepper *phi = half->run.system.steppers[0];
    PL_REQUIRE_KEY(phi->space.grid.components == run->system.steppers[0]->space.grid.components ||
                       phi->space.size == run->system.steppers[0]->space.size,
                   &solver->error, "guess", "a state there is not on the grid");
    const struct pl_coarser_problem coarse = {
        phi, half->run.initial, half->settings->problem.nt,
        half->settings->problem.boundary != PL_BOUNDARY_PERIODIC, half->run.mgrit};
    struct pl_system system = run->system;
    system.coarser_problem = &coarse;
    run->mgrit = pl_mgrit_create(&system, &solver->settings->method, solver->ranks, &solver->error);
    return run->mgrit != NULL && count_guess(solver, &half->run);
}

static bool start_from_coarse_grid(struct pintlab_solver *solver)
{
    const struct pl_run *run = &solver->run;
    const bool halves_nx = pl_solver_agree(solver, pl_can_halve_nx(run->fine));
    const bool halves_nt = halves_nx || run->system.steppers[0]->space.grid.dimensions == 0 ||
                           pl_solver_agree(solver, pl_can_halve_nt_alone(run->fine, run->initial));
    struct pl_settings settings;
    struct pintlab_solver *half =
        halve(solver, halves_nx, halves_nt, &settings)
            ? pl_solver_create(&settings, solver->ranks, NULL, &solver->error)
            : NULL;
    if (half == NULL) {
        pl_arena_destroy(settings.arena);
        return false;
    }
    bool failed = false;
    bool ok = halves_nt ? solve_or_step(half, &settings, &failed) : build(half, &settings, false);
    if (!ok) {
        solver->error = half->error;
    }
    ok = ok && start_from(solver, half);
    if (!ok) {
        pl_error_prefix(&solver->error, "with the guess from %s and nt = %zu, ",
                        pl_grid_text(&settings.problem.grid).text, settings.problem.nt);
    } else if (failed) {
        pl_messages_add(&solver->run.record.messages,
                        (struct pl_message){.code = "guess-cycles-failed"},
                        "The guess was stepped sequentially, since the cycles failed on its grid.");
    } else if (!halves_nt) {
        pl_messages_add(&solver->run.record.messages,
                        (struct pl_message){.code = "guess-not-coarser"},
                        "The guess was stepped sequentially on the run's own grid, since the "
                        "scheme takes neither half its nx nor twice its dt.");
    }
    pintlab_destroy(half);
    pl_arena_destroy(settings.arena);
    return ok;
}

bool pl_solver_start(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    pl_work_clear(&run->work);
    if (solver->settings->method.guess == PL_GUESS_COARSE_GRID) {
        return start_from_coarse_grid(solver);
    }
    run->mgrit =
        pl_mgrit_create(&run->system, &solver->settings->method, solver->ranks, &solver->error);
    return run->mgrit != NULL;
}

void pl_solver_count_work(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    struct pl_probing *probing = &run->hierarchy->probing;
    const struct pl_history *history = pl_mgrit_history(run->mgrit);
    pl_hierarchy_count_probes(run->hierarchy, &run->request);
    run->work.iterations = history->iterations;
    run->work.damping_traversals = history->damping.traversals;
    run->work.probe_steps = probing->fine_steps;
    run->work.probe_seconds = probing->seconds;
    run->work.busiest_seconds = probing->busiest_seconds;
}
