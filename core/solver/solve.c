/* The cycles of a solve, and what they leave in the record. */
#include "solver/object.h"

#include "base/clock.h"

#include <math.h>
#include <stdint.h>

void pintlab_set_monitor(struct pintlab_solver *solver, pintlab_monitor *monitor, void *context)
{
    solver->monitor = monitor;
    solver->monitor_context = context;
}

/* Collective: shows the monitor the newest residual. False if a monitor says stop. */
static bool monitor_consents(struct pintlab_solver *solver)
{
    const struct pl_history *history = pl_mgrit_history(solver->run.mgrit);
    const size_t k = history->iterations;
    const bool stop = solver->monitor != NULL &&
                      solver->monitor(solver->monitor_context, k, history->residuals[k]) != 0;
    if (stop) {
        pl_error_set(&solver->error, NULL, "The monitor stopped the solve at iteration %zu.", k);
    }
    return pl_solver_agree(solver, !stop);
}

/* The clock stands still while the error is tracked and the monitor works. */
static enum pintlab_code iterate(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    double start = pl_seconds();
    run->solve_seconds = 0;
    run->has_cycled = true;
    if (!pl_solver_start(solver)) {
        return PINTLAB_FAILED;
    }
    do {
        run->solve_seconds += pl_seconds() - start;
        if (solver->settings->track_error && !pl_solver_track_error(solver)) {
            return PINTLAB_FAILED;
        }
        const bool go_on = monitor_consents(solver);
        if (pl_mgrit_history(run->mgrit)->outcome != PL_ITERATING) {
            return PINTLAB_OK;
        }
        if (!go_on) {
            return PINTLAB_STOPPED;
        }
        start = pl_seconds();
    } while (pl_mgrit_iterate(run->mgrit, &solver->error));
    return PINTLAB_FAILED;
}

static void record_ending(struct pl_record *record, const struct pl_ending *ending)
{
    static const enum pl_status statuses[] = {
        [PL_ITERATING] = PL_STATUS_MAX_ITERATIONS, /* a monitor stopped it */
        [PL_CONVERGED] = PL_STATUS_CONVERGED,
        [PL_MAX_ITERATIONS] = PL_STATUS_MAX_ITERATIONS,
        [PL_DIVERGED] = PL_STATUS_DIVERGED,
    };
    const size_t k = ending->iterations;
    pl_record_set_status(record, statuses[ending->outcome]);
    pl_record_set(record, PL_COLUMN_ITERATIONS, (double)k);
    if (ending->first == 0) {
        return; /* the guess was the solution: there is no ratio */
    }
    const double ratio = ending->last / ending->first;
    pl_record_set_magnitude(record, PL_COLUMN_RESIDUAL_RATIO, ratio);
    if (ending->has_rate) {
        pl_record_set_magnitude(record, PL_COLUMN_CONVERGENCE_FACTOR, pow(ratio, 1 / (double)k));
    }
}

/* Collective: the most threads at work on any rank. */
static size_t threads_used(const struct pintlab_solver *solver)
{
    struct pl_ranks *ranks = solver->ranks;
    const size_t mine = pl_mgrit_threads(solver->run.mgrit);
    return ranks == NULL ? mine : SIZE_MAX - ranks->minimum(ranks, SIZE_MAX - mine);
}

static void discard_solution(struct pl_run *run)
{
    pl_mgrit_destroy(run->mgrit);
    run->mgrit = NULL;
}

static enum pintlab_code solve(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    discard_solution(run);
    if (run->has_cycled && pl_follows_iterate(run->request.options, run->request.timeline)) {
        pl_run_clear(run); /* what Psi learnt in the last solve must not change this one */
    }
    enum pintlab_code code = pl_solver_build(solver, true);
    if (code != PINTLAB_OK) {
        return code;
    }
    pl_solver_start_record(solver);
    code = iterate(solver);
    if (code == PINTLAB_FAILED) {
        discard_solution(run);
        return code;
    }
    const struct pl_ending ending = pl_ending_of(pl_mgrit_history(run->mgrit));
    record_ending(&run->record, &ending);
    pl_solver_count_work(solver);
    pl_record_set(&run->record, PL_COLUMN_COARSE_NONZEROS, pl_coarse_nonzeros(run->hierarchy));
    pl_record_set(&run->record, PL_COLUMN_PROBE_SWEEPS,
                  pl_work_steps(&run->work, run->request.method) /
                      (double)run->system.timeline.steps[0]);
    pl_record_set(&run->record, PL_COLUMN_SOLVE_SECONDS, run->solve_seconds);
    pl_record_set(&run->record, PL_COLUMN_TOTAL_SECONDS,
                  run->hierarchy->seconds + run->solve_seconds);
    pl_record_set(&run->record, PL_COLUMN_STATE_SIZE, (double)pintlab_points(solver));
    pl_record_set(&run->record, PL_COLUMN_THREADS_USED, (double)threads_used(solver));
    pl_record_set(&run->record, PL_COLUMN_RANKS, (double)pl_ranks_count(solver->ranks));
    if (code == PINTLAB_STOPPED) {
        pl_messages_add(&run->record.messages, (struct pl_message){.code = "stopped"}, "%s",
                        solver->error.message);
    }
    if (!solver->settings->compare) {
        pl_messages_add(&run->record.messages, (struct pl_message){.code = "not-compared"},
                        "With compare: false, the answer is not checked: there are no errors, "
                        "speed-ups or bounds, and no caveats that need them.");
    }
    const bool explained = !pl_solver_leads(solver) || pl_solver_explain(solver, &ending);
    return pl_solver_agree(solver, explained) ? code : PINTLAB_FAILED;
}

enum pintlab_code pintlab_solve(struct pintlab_solver *solver)
{
    return pl_solver_conclude(solver, solve(solver));
}
