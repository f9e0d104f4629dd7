/* The error of an iterate is the sum of its N intervals' residuals, each carried forward. So where
 * steps amplify nothing, it is at most sqrt(N) times their norm R. The trial's K intervals stand
 * for all: R grows as sqrt(N / K), and the error at most as N / K. */
#include "solver/forecast.h"

#include "base/clock.h"
#include "base/memory.h"
#include "coarse/strategy.h"
#include "mgrit/team.h"
#include "solver/object.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum {
    LEARNT_INTERVALS = 8, /* a core, where each has a Psi of its own */
    GUESS_INTERVALS = 8,  /* in a trial of the guess alone */
    CYCLE_INTERVALS = 32, /* at least, in one that measures the cycles */
    TRIAL_CYCLES = 3,
};

static const double trial_seconds = 0.02; /* of one traversal */
static const double longest_interval = 0.1;
static const double margin = 1.5;            /* on the trial's residual and error */
static const double starting_seconds = 2e-4; /* of the threads and their workspaces */

struct trial {
    double residual, error, size; /* the guess's, and the largest Euclidean norm of a state */
    double factor;
};

static double norm_of(const double *values, size_t points)
{
    double sum = 0;
    for (size_t j = 0; j < points; j++) {
        sum += values[j] * values[j];
    }
    return sqrt(sum);
}

struct comparison {
    const double *stepped;
    size_t points;
    double error;
};

static bool compare_values(void *context, size_t n, const double *values, struct pl_error *error)
{
    (void)n, (void)error;
    struct comparison *comparison = context;
    comparison->error = pl_largest_difference(values, comparison->stepped, comparison->points);
    return true;
}

static bool compare_guess(const struct pl_run *run, struct pl_mgrit *mgrit, size_t steps,
                          struct trial *trial, struct pl_error *error)
{
    const size_t points = run->system.steppers[0]->space.points;
    double *stepped = pl_allocate(points, sizeof *stepped, error);
    if (stepped == NULL) {
        return false;
    }
    memcpy(stepped, run->initial, points * sizeof *stepped);
    struct comparison comparison = {stepped, points, NAN};
    const bool ok = pl_stepper_run(run->system.steppers[0], steps, stepped, error) &&
                    pl_mgrit_read(mgrit, steps, steps, compare_values, &comparison, error);
    trial->error = comparison.error;
    trial->size = fmax(norm_of(run->initial, points), norm_of(stepped, points));
    free(stepped);
    return ok;
}

/* The first two levels, on one thread. */
static bool try_out(const struct pl_run *run, size_t intervals, size_t cycles, struct trial *trial,
                    struct pl_error *error)
{
    const size_t m = run->system.grid.m[0];
    struct pl_system system = run->system;
    system.grid = pl_time_grid_make(intervals * m, &(struct pl_coarsening){2, 1, {m}});
    struct pl_method method = *run->request.method;
    method.threads = 1;
    struct pl_mgrit *mgrit = pl_mgrit_create(&system, &method, NULL, error);
    bool ok = mgrit != NULL && compare_guess(run, mgrit, intervals * m, trial, error);
    trial->factor = DBL_EPSILON;
    for (size_t k = 1; ok && k <= cycles; k++) {
        ok = pl_mgrit_iterate(mgrit, error);
        const double *residuals = pl_mgrit_history(mgrit)->residuals;
        if (ok && !(residuals[k] <= 1e3 * DBL_EPSILON * trial->size)) {
            trial->factor = isfinite(residuals[k])
                                ? fmax(trial->factor, residuals[k] / residuals[k - 1])
                                : INFINITY;
        }
    }
    trial->residual = ok ? pl_mgrit_history(mgrit)->residuals[0] : NAN;
    pl_mgrit_destroy(mgrit);
    return ok;
}

/* On advection the factor grows with the number of intervals, and on diffusion it does not. */
static bool measure_cycles(const struct pl_run *run, size_t intervals, double all,
                           struct trial *trial, struct pl_error *error)
{
    struct trial half;
    if (!try_out(run, intervals / 2, TRIAL_CYCLES, &half, error) ||
        !try_out(run, intervals, TRIAL_CYCLES, trial, error)) {
        return false;
    }
    const double power = fmin(fmax(log2(trial->factor / half.factor), 0), 2);
    trial->factor *= pow(all / (double)intervals, power);
    return true;
}

/* False if the error is out of reach. */
static bool count_cycles(const struct pl_settings *settings, double error, size_t intervals,
                         const struct trial *trial, struct pl_forecast *forecast)
{
    const struct pl_problem *problem = &settings->problem;
    const double all = (double)settings->grid.steps[1];
    const double duration =
        pl_problem_time(problem, 1, problem->nt) - pl_problem_time(problem, 1, 0);
    const double growth = exp(fmax(-problem->reaction, 0) * duration);
    const double allowed = error / growth;
    const double residual = margin * trial->residual * sqrt(all / (double)intervals);
    forecast->tolerance = allowed / sqrt(all);
    /* A residual that is spread over the grid, as rounding leaves it, does far less harm. */
    if (residual <= forecast->tolerance ||
        (margin * trial->error * all / (double)intervals <= allowed && trial->error > 0)) {
        /* Late residuals grow with the solution, but have less time left to be amplified. */
        forecast->tolerance = fmax(forecast->tolerance, residual * growth);
        return true;
    }
    const double floor = DBL_EPSILON * sqrt((double)problem->nt) * trial->size * growth;
    const double cycles = ceil(log(forecast->tolerance / residual) / log(trial->factor));
    if (!(trial->factor < 1 && floor < forecast->tolerance &&
          2 * cycles <= (double)settings->method.max_iterations)) {
        return false;
    }
    forecast->cycles = (size_t)cycles;
    return true;
}

/* The first write to a fresh page. */
static double seconds_a_byte(void)
{
    enum { BYTES = 4 << 20, PAGE = 4096 };
    struct pl_error ignored;
    const double start = pl_seconds();
    char *pages = pl_pages_map(BYTES, &ignored);
    for (size_t i = 0; pages != NULL && i < BYTES; i += PAGE) {
        pages[i] = 1;
    }
    const double seconds = pl_seconds() - start;
    pl_pages_unmap(pages, BYTES);
    return seconds / BYTES;
}

static void add_up(const struct pl_settings *settings, const struct pl_run *run,
                   struct pl_costs *costs, size_t cores, struct pl_forecast *forecast)
{
    struct pl_system system = run->system;
    const struct pl_method *method = &settings->method;
    system.grid = settings->grid;
    const double bytes = pl_mgrit_bytes(&system.grid, method, system.steppers[0]->space.points, 1);
    costs->parallel_setup *= (double)settings->problem.nt / (double)run->system.grid.steps[0];
    forecast->setup_seconds = costs->serial_setup + costs->parallel_setup / (double)cores;
    forecast->seconds = pl_model_seconds(&system, method, costs, forecast->cycles, cores) +
                        starting_seconds + bytes * seconds_a_byte() / (double)cores;
    const size_t coarsest = system.grid.levels - 1;
    forecast->coarse_seconds =
        (double)((forecast->cycles + 1) * system.grid.steps[coarsest]) * costs->step[coarsest];
}

static bool forecast_built(const struct pl_settings *settings, const struct pl_run *run,
                           struct pl_forecast_request request, struct pl_forecast *forecast,
                           struct pl_error *error)
{
    const struct pl_time_grid *grid = &run->system.grid;
    struct pl_costs costs;
    if (!pl_run_costs(run, pl_threads_wanted(settings->method.threads), 0.01, &costs, error)) {
        return false;
    }
    forecast->sequential_seconds = (double)settings->problem.nt * costs.step[0];
    if (grid->levels == 1) {
        forecast->seconds = forecast->sequential_seconds;
        return true;
    }
    const bool measures = request.factor == 0;
    const double interval = (double)grid->m[0] * costs.step[0] + costs.step[1];
    const size_t fewest = measures ? CYCLE_INTERVALS : 1;
    const size_t affordable =
        (size_t)fmin(trial_seconds / interval, measures ? 1e9 : GUESS_INTERVALS);
    const size_t intervals = pl_least(pl_most(affordable, fewest), grid->steps[1]);
    if (intervals < fewest || (double)intervals * interval > longest_interval) {
        return true;
    }
    struct trial trial;
    struct pl_error coarse_failure; /* a coarse step may fail where the fine one does not */
    if (measures ? measure_cycles(run, intervals, (double)settings->grid.steps[1], &trial,
                                  &coarse_failure)
                 : try_out(run, intervals, 0, &trial, &coarse_failure)) {
        trial.factor = measures ? trial.factor : request.factor;
        if (count_cycles(settings, request.error, intervals, &trial, forecast)) {
            add_up(settings, run, &costs, request.cores, forecast);
        }
    }
    return true;
}

/* More cores than this machine's are taken to bring their own memory. */
static bool fits(const struct pl_settings *settings, const struct pl_discretization *fine,
                 size_t cores)
{
    const size_t threads = pl_threads_wanted(settings->method.threads);
    return pl_solver_bytes(settings, fine, true, (cores + threads - 1) / threads) <=
           0.8 * pl_memory_limit();
}

/* Only the first intervals get their Psi. Its target shrinks with them, so that it is as wide. */
static void shorten(struct pl_settings *settings)
{
    const size_t nt = settings->problem.nt;
    const size_t intervals = LEARNT_INTERVALS * pl_threads_wanted(settings->method.threads);
    settings->problem.nt = pl_least(nt, intervals * settings->grid.m[0]);
    settings->grid = pl_time_grid_make(settings->problem.nt, &settings->coarsening);
    const struct pl_key *const *keys = settings->coarse.strategy->keys;
    for (size_t i = 0; keys[i] != NULL; i++) {
        if (keys[i] == pl_key_at(pl_key_find("target_bound"))) {
            settings->coarse.values[i].number *= (double)settings->problem.nt / (double)nt;
        }
    }
}

bool pl_forecast(const struct pl_settings *settings, struct pl_forecast_request request,
                 struct pl_forecast *forecast, struct pl_error *error)
{
    *forecast = pl_no_forecast;
    struct pl_discretization *fine =
        pl_discretization_create(settings->scheme, &settings->problem, error);
    if (fine == NULL) {
        return false;
    }
    const bool is_sequential = settings->grid.levels == 1;
    const bool has_room = is_sequential || fits(settings, fine, request.cores);
    struct pl_settings shortened = *settings;
    if (!is_sequential && request.factor > 0 && !pl_discretization_traits(fine).autonomous) {
        shorten(&shortened);
    }
    pl_discretization_destroy(fine);
    struct pintlab_solver *solver =
        has_room ? pl_solver_create(&shortened, NULL, NULL, error) : NULL;
    if (solver == NULL) {
        return !has_room;
    }
    bool ok = !is_sequential; /* a Psi that cannot be made is only out of reach */
    const clock_t before = clock();
    if (pintlab_build(solver) == PINTLAB_OK) {
        /* Time in which other programs had the cores does not count. */
        double *seconds = &solver->run.hierarchy->seconds;
        *seconds = fmin(*seconds, (double)(clock() - before) / CLOCKS_PER_SEC);
        ok = forecast_built(settings, &solver->run, request, forecast, error);
    } else {
        *error = solver->error;
    }
    pintlab_destroy(solver);
    return ok;
}
