/* A solve against sequential stepping and against the exact solution. */
#include "solver/accuracy.h"
#include "solver/growth.h"

#include <math.h>

/* The largest |x - y|, and infinite for a NaN. */
static double largest_difference(const double *x, const double *y, size_t count)
{
    double largest = 0;
    for (size_t j = 0; j < count && !isnan(largest); j++) {
        const double difference = fabs(x[j] - y[j]);
        largest = difference <= largest ? largest : difference; /* fmax would drop a NaN */
    }
    return isnan(largest) ? INFINITY : largest;
}

static void record_sequential(struct pl_run *run, const struct pl_deviation *deviation)
{
    const double seconds = deviation->seconds;
    pl_record_set(&run->record, PL_COLUMN_SEQUENTIAL_SECONDS, seconds);
    pl_record_set(&run->record, PL_COLUMN_SPEEDUP, seconds / run->solve_seconds);
    pl_record_set(&run->record, PL_COLUMN_NET_SPEEDUP,
                  seconds / (run->hierarchy->seconds + run->solve_seconds));
    pl_record_set(&run->record, PL_COLUMN_ERROR_VS_SEQUENTIAL,
                  largest_difference(deviation->final_iterate, deviation->final_sequential,
                                     deviation->count));
}

/* |x - y| in the Euclidean norm. Scaling by the largest difference keeps the squares in range. */
static double distance(const double *x, const double *y, size_t count, double largest)
{
    if (largest == 0 || !isfinite(largest)) {
        return largest;
    }
    double sum = 0;
    for (size_t j = 0; j < count; j++) {
        const double scaled = (x[j] - y[j]) / largest;
        sum += scaled * scaled;
    }
    return largest * sqrt(sum);
}

/* A plugin's own state may lie on the problem's grid although its space has no dimensions: it may
 * hold only the inner points, or both ends. A state with fewer values than that is an ODE's. */
static bool has_l2_norm(const struct pl_space *space, const struct pl_grid *grid)
{
    return space->grid.dimensions > 0 || space->size >= pl_grid_points(grid) - 1;
}

static bool compare_exact(struct pl_run *run, const double *final, double *reference,
                          struct pl_error *error)
{
    const struct pl_problem *problem = pl_discretization_problem(run->fine);
    const size_t count = pl_discretization_space(run->fine)->size;
    bool known = false;
    if (!pl_discretization_exact(run->fine, pl_problem_time(problem, 1, problem->nt),
                                 run->request.method->threads, reference, &known, error)) {
        return false;
    }
    if (!known) {
        return true;
    }
    const double largest = largest_difference(final, reference, count);
    pl_record_set(&run->record, PL_COLUMN_ERROR_VS_EXACT, largest);
    if (has_l2_norm(pl_discretization_space(run->fine), &problem->grid)) {
        pl_record_set(&run->record, PL_COLUMN_ERROR_VS_EXACT_L2,
                      sqrt(pl_grid_cell_volume(&problem->grid)) *
                          distance(final, reference, count, largest));
    }
    return true;
}

/* Splits the set-up into a serial and a parallel part. If each interval has its own Psi, all of the
 * set-up is parallel. If one Psi serves all intervals, only the probes' steps are. */
bool pl_run_costs(const struct pl_run *run, size_t cores, double seconds, struct pl_costs *costs,
                  struct pl_error *error)
{
    if (!pl_costs_measure(&run->system, seconds, costs, error)) {
        return false;
    }
    const double setup = run->hierarchy->seconds;
    const double stepping = run->hierarchy->probing.fine_steps * costs->step[0];
    const bool is_one_psi = run->system.steppers[0]->traits.autonomous || stepping == 0;
    costs->parallel_setup = fmin(is_one_psi ? stepping : INFINITY, setup * (double)cores);
    costs->serial_setup = setup - costs->parallel_setup / (double)cores;
    return true;
}

/* Only a solve that converged has done what sequential stepping does. */
static bool find_break_even(struct pl_run *run, size_t ranks, struct pl_error *error)
{
    const struct pl_history *history = pl_mgrit_history(run->mgrit);
    if (history->outcome != PL_CONVERGED) {
        return true;
    }
    struct pl_costs costs;
    if (!pl_run_costs(run, ranks * pl_mgrit_threads(run->mgrit),
                      fmin(run->solve_seconds / 10, 0.02), &costs, error)) {
        return false;
    }
    costs.work = &run->work;
    pl_record_set(
        &run->record, PL_COLUMN_BREAK_EVEN_CORES,
        pl_break_even_cores(&run->system, run->request.method, &costs, history->iterations));
    const struct pl_timeline *timeline = &run->system.timeline;
    if (timeline->levels > 1 && timeline->steps[1] > 0) {
        pl_record_set(&run->record, PL_COLUMN_COARSE_SPEEDUP,
                      (double)timeline->m[0] * costs.step[0] / costs.step[1]);
    }
    return true;
}

/* Collective: where sequential stepping starts in a time-periodic problem. A linear one has the
 * solution 0. Otherwise the iterate's own u(0) would not do: with weak damping, a start that is far
 * off still returns to nearly itself. */
static bool find_periodic_start(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    const struct pl_stepper *phi = run->system.steppers[0];
    if (!solver->settings->problem.time_periodic || phi->traits.linearity == PL_LINEAR) {
        return true;
    }
    const enum pl_outcome outcome = pl_mgrit_history(run->mgrit)->outcome;
    const bool is_near_enough = /* for one Newton step */
        phi->traits.linearity == PL_AFFINE ? outcome != PL_DIVERGED : outcome == PL_CONVERGED;
    return pintlab_solution(solver, 0, run->initial) == PINTLAB_OK &&
           pl_solver_agree(solver, !pl_solver_leads(solver) || !is_near_enough ||
                                       pl_refine_periodic_start(&run->request, phi, run->initial,
                                                                &solver->error));
}

static enum pintlab_code compare(struct pintlab_solver *solver)
{
    struct pl_run *run = &solver->run;
    struct pl_error *error = &solver->error;
    struct pl_deviation deviation = {0};
    bool ok = find_periodic_start(solver) &&
              pl_solver_lockstep(solver, pl_solver_comparison_stride(solver), pintlab_steps(solver),
                                 &deviation);
    if (ok && pl_solver_leads(solver)) {
        record_sequential(run, &deviation);
        ok = pl_run_check_growth(run, &deviation, error) &&
             compare_exact(run, deviation.final_iterate, deviation.final_sequential, error) &&
             find_break_even(run, pl_ranks_count(solver->ranks), error);
    }
    ok = pl_solver_agree(solver, ok) && pl_solver_check_accuracy(solver, &deviation);
    pl_deviation_free(&deviation);
    return pl_code(ok);
}

enum pintlab_code pintlab_compare(struct pintlab_solver *solver)
{
    if (solver->run.mgrit == NULL) {
        return PL_REFUSE(solver, "there is nothing to compare yet; call pintlab_solve first");
    }
    return pl_solver_conclude(solver, solver->settings->compare ? compare(solver) : PINTLAB_OK);
}
