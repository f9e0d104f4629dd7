/* The error of an iterate is the sum of its N intervals' residuals, each carried forward. So where
 * steps amplify nothing, it is at most sqrt(N) times their norm R. The trial's K intervals stand
 * for all: R grows as sqrt(N / K), and the error at most as N / K. */
#include "solver/forecast.h"

#include "base/clock.h"
#include "base/memory.h"
#include "coarse/strategy.h"
#include "mgrit/parallel/team.h"
#include "solver/object.h"
#include "solver/trial.h"

#include <float.h>
#include <math.h>
#include <time.h>

enum {
    LEARNT_INTERVALS = 8, /* a core, where each has a Psi of its own */
    GUESS_INTERVALS = 8,  /* in a trial of the guess alone */
    CYCLE_INTERVALS = 32, /* at least, in one that measures the cycles */
    TRIAL_CYCLES = 3,
};

static const double trial_seconds = 0.02; /* of one traversal */
static const double sequential_trial_seconds = 0.1;
static const double longest_interval = 0.1;
static const double most_growth = 4; /* of an error, in a problem whose intervals are all alike */
static const double starting_seconds = 2e-4; /* of the threads and their workspaces */

struct trial {
    double residual; /* the guess's */
    struct pl_distance guess;
    double factor;
};

/* The first two levels, on one thread. */
static bool try_out(const struct pl_run *run, size_t intervals, size_t cycles, struct trial *trial,
                    struct pl_error *error)
{
    const size_t m = run->system.timeline.m[0];
    struct pl_system system = run->system;
    system.timeline = pl_timeline_make(intervals * m, &(struct pl_coarsening){2, 1, {m}});
    struct pl_method method = *run->request.method;
    method.threads = 1;
    struct pl_mgrit *mgrit = pl_mgrit_create(&system, &method, NULL, error);
    bool ok = mgrit != NULL && pl_measure_distance(&system, mgrit, &trial->guess, error);
    trial->factor = DBL_EPSILON;
    for (size_t k = 1; ok && k <= cycles; k++) {
        ok = pl_mgrit_iterate(mgrit, error);
        const double *residuals = pl_mgrit_history(mgrit)->residuals;
        if (ok && !(residuals[k] <= 1e3 * DBL_EPSILON * trial->guess.size)) {
            trial->factor = isfinite(residuals[k])
                                ? fmax(trial->factor, residuals[k] / residuals[k - 1])
                                : INFINITY;
        }
    }
    trial->residual = ok ? pl_mgrit_history(mgrit)->residuals[0] : NAN;
    pl_mgrit_destroy(mgrit);
    return ok;
}

/* Measures the convergence factor on `intervals` intervals and on half as many, and extrapolates it
 * to `all`. On advection the factor grows with the number of intervals, and on diffusion it does
 * not. */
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

/* False if the error is out of reach. Errors and the solution may grow by the factor `growth`. */
static bool count_cycles(const struct pl_settings *settings, struct pl_forecast_request request,
                         double growth, size_t intervals, const struct trial *trial,
                         struct pl_forecast *forecast)
{
    const double all = (double)settings->timeline.steps[1];
    const double share = (double)intervals / all;
    const double allowed = request.error / growth;
    const double residual = PL_TRIAL_MARGIN * trial->residual / sqrt(share);
    forecast->tolerance = pl_two_digits(allowed / sqrt(all));
    if (residual * growth <= forecast->tolerance) {
        return true;
    }
    /* A residual that is spread over the grid, as rounding leaves it, does far less harm. */
    if (pl_is_rounding(&settings->timeline, request.is_exact, residual / PL_TRIAL_MARGIN,
                       trial->guess.size) &&
        PL_TRIAL_MARGIN * trial->guess.error / share <= allowed) {
        forecast->tolerance = fmax(forecast->tolerance, pl_two_digits(residual * growth));
        return true;
    }
    const double floor =
        DBL_EPSILON * sqrt((double)settings->problem.nt) * trial->guess.size * growth;
    const double cycles = ceil(log(forecast->tolerance / (residual * growth)) / log(trial->factor));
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

static double usable_bytes(void)
{
    return 0.8 * pl_memory_limit();
}

static void add_up(const struct pl_settings *settings, const struct pl_run *run,
                   struct pl_costs *costs, size_t cores, struct pl_forecast *forecast)
{
    struct pl_system system = run->system;
    const struct pl_method *method = &settings->method;
    system.timeline = settings->timeline;
    const double bytes =
        pl_mgrit_bytes(&system.timeline, method, system.steppers[0]->space.size, 1);
    costs->parallel_setup *= (double)settings->problem.nt / (double)run->system.timeline.steps[0];
    forecast->setup_seconds = costs->serial_setup + costs->parallel_setup / (double)cores;
    forecast->seconds = pl_model_seconds(&system, method, costs, forecast->cycles, cores) +
                        starting_seconds + bytes * seconds_a_byte() / (double)cores;
    /* Cores do not run equally fast, so in the end the others wait for half an interval. */
    forecast->seconds += (double)system.timeline.m[0] * costs->step[0] / 2;
    forecast->cycle_seconds = pl_model_seconds(&system, method, costs, 1, cores) -
                              pl_model_seconds(&system, method, costs, 0, cores);
    const double comparison = (double)settings->problem.nt * (PL_DISTANCE_STEPS * costs->step[0] +
                                                              PL_DISTANCE_PASSES * costs->algebra);
    const bool fits_here = pl_solver_bytes(settings, run->fine, true, 1) <= usable_bytes();
    forecast->trial_seconds = fits_here ? pl_model_seconds(&system, method, costs, forecast->cycles,
                                                           pl_threads_wanted(method->threads)) +
                                              comparison
                                        : INFINITY;
    const size_t coarsest = system.timeline.levels - 1;
    forecast->coarse_seconds =
        (double)((forecast->cycles + 1) * system.timeline.steps[coarsest]) * costs->step[coarsest];
}

/* A step's cost is its least time, which a long run does not keep up. So this takes the run's own
 * first steps. */
static bool forecast_sequential(const struct pl_system *system, double step_seconds,
                                struct pl_forecast *forecast, struct pl_error *error)
{
    const double nt = (double)system->timeline.steps[0];
    const double steps = fmin(ceil(sequential_trial_seconds / step_seconds), nt);
    const double seconds = pl_time_sequential(system, (size_t)steps, error);
    forecast->seconds = forecast->sequential_seconds = seconds * nt / steps;
    return isfinite(seconds);
}

static bool forecast_built(const struct pl_settings *settings, const struct pl_run *run,
                           struct pl_forecast_request request, struct pl_forecast *forecast,
                           struct pl_error *error)
{
    const struct pl_timeline *timeline = &run->system.timeline;
    struct pl_costs costs;
    if (!pl_run_costs(run, pl_threads_wanted(settings->method.threads), 0.01, &costs, error)) {
        return false;
    }
    forecast->sequential_seconds = (double)settings->problem.nt * costs.step[0];
    if (timeline->levels == 1) {
        return forecast_sequential(&run->system, costs.step[0], forecast, error);
    }
    const bool measures = request.factor == 0;
    const double interval = (double)timeline->m[0] * costs.step[0] + costs.step[1];
    const size_t fewest = measures ? CYCLE_INTERVALS : 1;
    const size_t affordable =
        (size_t)fmin(trial_seconds / interval, measures ? 1e9 : GUESS_INTERVALS);
    const size_t intervals = pl_least(pl_most(affordable, fewest), timeline->steps[1]);
    if (intervals < fewest || (double)intervals * interval > longest_interval) {
        return true;
    }
    struct trial trial;
    struct pl_error coarse_failure; /* a coarse step may fail where the fine one does not */
    double growth = 1;
    if (request.is_final &&
        !(pl_measure_growth(&run->system, &growth, &coarse_failure) && growth <= most_growth)) {
        return true;
    }
    if (measures ? measure_cycles(run, intervals, (double)settings->timeline.steps[1], &trial,
                                  &coarse_failure)
                 : try_out(run, intervals, 0, &trial, &coarse_failure)) {
        trial.factor =
            measures ? trial.factor : fmax(request.factor, run->hierarchy->probing.estimate);
        if (count_cycles(settings, request, growth, intervals, &trial, forecast)) {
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
    return pl_solver_bytes(settings, fine, true, (cores + threads - 1) / threads) <= usable_bytes();
}

/* Cuts the problem down to its first intervals, so that Psi is built only for those. Psi's target
 * shrinks with them, so that Psi is as wide as in the whole run. */
static void shorten(struct pl_settings *settings)
{
    const size_t nt = settings->problem.nt;
    const size_t intervals = LEARNT_INTERVALS * pl_threads_wanted(settings->method.threads);
    settings->problem.nt = pl_least(nt, intervals * settings->timeline.m[0]);
    settings->timeline = pl_timeline_make(settings->problem.nt, &settings->coarsening);
    const struct pl_key *const *keys = settings->coarse.strategy->keys;
    for (size_t i = 0; keys[i] != NULL; i++) {
        if (keys[i] == settings->coarse.strategy->bound_key) {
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
    const bool is_sequential = settings->timeline.levels == 1;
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
