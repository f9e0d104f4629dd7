#include "mgrit/stopping.h"

#include "base/memory.h"
#include "mgrit/steps.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

static const double stalled_ratio = 0.8; /* of one residual to the one before */
static const double floor_roundings = 100;

double pl_goal(const struct pl_method *method, double guess_residual, double zero_residual)
{
    /* If zero is the solution, its residual is 0, which no iterate could improve on; the guess's
     * residual is used then. */
    const double reference =
        zero_residual > 0 ? fmin(guess_residual, zero_residual) : guess_residual;
    return fmax(method->tolerance * reference, method->absolute_tolerance);
}

/* Each cycle makes one more C-point exact by its correction, and one by each plain C-relaxation. */
double pl_exact_cycles(size_t intervals, struct pl_relaxation relaxation)
{
    const size_t per_cycle = 1 + (relaxation.weight == 1 ? relaxation.c_relaxations : 0);
    return (double)intervals / (double)per_cycle;
}

/* The residual of the zero guess. The residual of its first step is a lower bound, and is returned
 * instead if it reaches `enough`, or if a nonlinear step cannot take a zero state. For a linear
 * step the two are equal. */
static double zero_residual(const struct pl_slabs *slabs, const struct pl_system *system,
                            double enough)
{
    struct pl_error ignored;
    double first = 0;
    double all = 0;
    if (!pl_slabs_run(slabs, pl_measure_first_zero, pl_measure_first_zero, &first, &ignored) ||
        first >= enough || system->steppers[0]->traits.linearity == PL_LINEAR ||
        !pl_slabs_run(slabs, pl_measure_all_zeros, pl_measure_all_zeros, &all, &ignored)) {
        return first;
    }
    return isfinite(all) ? all : first;
}

static double exact_cycles(const struct pl_system *system, struct pl_relaxation relaxation)
{
    if (system->periodic_solve != NULL || system->timeline.levels == 1) {
        return INFINITY;
    }
    if (pl_system_coarse_start(system, system->timeline.levels - 1) != NULL) {
        /* A correction from a smaller space makes no point exact. */
        if (relaxation.c_relaxations == 0 || relaxation.weight != 1) {
            return INFINITY;
        }
        relaxation.c_relaxations--;
    }
    return pl_exact_cycles(system->timeline.steps[1], relaxation);
}

void pl_stopping_prepare(const struct pl_slabs *slabs, const struct pl_system *system,
                         const struct pl_method *method, struct pl_history *history)
{
    const double first = history->residuals[0];
    history->goal = pl_goal(method, first, first);
    if (method->guess != PL_GUESS_RANDOM && method->guess != PL_GUESS_ZERO &&
        history->goal > method->absolute_tolerance) {
        history->goal = pl_goal(method, first, zero_residual(slabs, system, first));
    }
    history->exact_cycles = exact_cycles(system, pl_method_relaxation(method, 0));
}

double pl_interval_rounding(size_t m)
{
    return floor_roundings * DBL_EPSILON * sqrt((double)m);
}

/* Whether each interval's residual is within the rounding of m steps, relative to the largest state
 * up to that interval. One norm over all of time would not do: where the solution grows, its large
 * end would hide an early error, which grows with it. */
static bool is_only_rounding(const struct pl_slabs *slabs, bool *result, struct pl_error *error)
{
    const size_t count = slabs->partition.intervals;
    double *residuals = pl_allocate(count + 1, sizeof *residuals, error);
    bool ok = pl_ranks_agree(slabs->ranks, residuals != NULL, error) && residuals != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        residuals[i] = pl_slabs_term(slabs, i);
    }
    double size;
    ok = ok && pl_slabs_run(slabs, pl_measure_iterate, pl_measure_iterate, &size, error);
    const double rounding = pl_interval_rounding(slabs->partition.m);
    double largest = DBL_MIN * sqrt((double)slabs->levels->space->size);
    *result = ok;
    for (size_t i = 0; *result && i < count; i++) {
        largest = fmax(largest, pl_slabs_term(slabs, i));
        *result = residuals[i] <= rounding * largest;
    }
    free(residuals);
    return ok;
}

/* The iterate's size is measured only after a cycle that has gained next to nothing, so a solve
 * that converges pays nothing for this. */
static bool find_floor(const struct pl_slabs *slabs, struct pl_history *history,
                       struct pl_error *error)
{
    const size_t k = history->iterations;
    const double *residuals = history->residuals;
    bool only_rounding = false;
    if (k > 0 && residuals[k] >= stalled_ratio * residuals[k - 1] &&
        !is_only_rounding(slabs, &only_rounding, error)) {
        return false;
    }
    if (only_rounding) {
        history->floor = PL_FLOOR_ROUNDING;
    } else if ((double)k >= history->exact_cycles + 2 && residuals[k] >= residuals[k - 2]) {
        history->floor = PL_FLOOR_AMPLIFIED;
    }
    return true;
}

/* A growing residual is no reason to stop: any Psi is exact after enough cycles. */
bool pl_stopping_decide(const struct pl_slabs *slabs, const struct pl_method *method,
                        struct pl_history *history, struct pl_error *error)
{
    const double last = history->residuals[history->iterations];
    const bool is_last_cycle = history->iterations >= method->max_iterations;
    history->outcome = is_last_cycle ? PL_MAX_ITERATIONS : PL_ITERATING;
    history->floor = PL_FLOOR_NONE;
    /* With no tolerance, the sequential guess is a test of whether a cycle keeps the solution. */
    const bool awaits_cycle = method->guess == PL_GUESS_SEQUENTIAL && history->iterations == 0 &&
                              method->tolerance == 0 && method->absolute_tolerance == 0 &&
                              !is_last_cycle;
    const double first = history->residuals[0];
    if (!isfinite(last) || (first > 0 && last > PL_DIVERGED_RATIO * first)) {
        history->outcome = PL_DIVERGED;
    } else if (last <= (method->stop == PL_STOP_RESIDUAL ? history->goal : 0) && !awaits_cycle) {
        history->outcome = PL_CONVERGED;
    } else if ((method->tolerance > 0 || is_last_cycle) && !find_floor(slabs, history, error)) {
        return false;
    }
    if (history->floor != PL_FLOOR_NONE && method->tolerance > 0) {
        history->outcome = history->floor == PL_FLOOR_ROUNDING ? PL_CONVERGED : PL_MAX_ITERATIONS;
    }
    return true;
}

/* The relative tolerance refers to the first jump, as an estimate of the guess's error. An unstable
 * Psi makes that jump far larger, which must not loosen the tolerance. So it counts as at most
 * twice the norm of the iterate plus that of a random guess. */
bool pl_stopping_by_jump(const struct pl_slabs *slabs, const struct pl_method *method,
                         struct pl_history *history, double *jump, struct pl_error *error)
{
    double size;
    *jump = NAN;
    if ((history->iterations > 0 &&
         !pl_slabs_run(slabs, pl_measure_jump, pl_measure_jump, jump, error)) ||
        !pl_slabs_run(slabs, pl_keep_iterate, pl_measure_iterate, &size, error)) {
        return false;
    }
    if (history->iterations == 0 || history->outcome == PL_DIVERGED) {
        return true;
    }
    const double values = (double)slabs->partition.intervals * (double)slabs->levels->space->size;
    const double most = 2 * size + (method->guess == PL_GUESS_RANDOM ? sqrt(values) : 0);
    history->goal = pl_goal(method, history->jumps[1], most);
    if (*jump <= history->goal) {
        history->outcome = PL_CONVERGED;
        history->floor = PL_FLOOR_NONE;
    }
    return true;
}
