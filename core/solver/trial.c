#include "solver/trial.h"

#include "base/clock.h"
#include "base/memory.h"
#include "base/minmax.h"
#include "mgrit/stopping.h"
#include "solver/object.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TIMINGS = 3 }; /* of a whole run, for their median */

/* A step may differ from the step that its spectrum gives by this many roundings of its state. An
 * exact Psi sees that difference m times in an interval. Implicit steps of high order come nearest
 * to this bound. */
static const double step_roundings = 300;

/* A stepper with its workspace, and states for it to work on. */
struct walk {
    const struct pl_stepper *stepper;
    void *work;
    double *states; /* the allocation */
    double *x, *y, *spare, *zero;
};

static bool open_walk(const struct pl_stepper *stepper, struct walk *walk, struct pl_error *error)
{
    const size_t length = stepper->space.length;
    double *states = pl_states_create(&stepper->space, 4, error);
    void *work = NULL;
    if (states == NULL || !pl_stepper_open(stepper, &work, error)) {
        free(states);
        return false;
    }
    *walk = (struct walk){
        stepper, work, states, states, states + length, states + 2 * length, states + 3 * length};
    return true;
}

static void close_walk(const struct walk *walk)
{
    pl_stepper_close(walk->stepper, walk->work);
    free(walk->states);
}

/* Takes `*state`, which is the walk's x or y, from time point n to n + 1. */
static bool step(struct walk *walk, size_t n, double **state, struct pl_error *error)
{
    double *from = *state;
    *state = walk->spare;
    walk->spare = from;
    return walk->stepper->methods->advance(walk->stepper, walk->work, n, 1, from, *state, error);
}

/* The larger of `largest` and every |x - y|; infinite for a NaN. It runs after every step, so it
 * keeps a vector of maxima. A state's length is a multiple of that. */
static double largest_gap(const struct walk *walk, const double *y, double largest)
{
    enum { WIDTH = PL_ALIGNMENT / sizeof(double) };
    const struct pl_space *space = &walk->stepper->space;
    const double square = space->distance_squared(space, walk->x, y);
    if (isnormal(square) && square <= largest * largest) {
        return largest;
    }
    double maxima[WIDTH] = {0};
    for (size_t start = 0; start < space->length; start += WIDTH) {
#pragma GCC unroll 8
        for (size_t i = 0; i < WIDTH; i++) {
            const double gap = fabs(walk->x[start + i] - y[start + i]);
            maxima[i] = maxima[i] > gap ? maxima[i] : gap;
        }
    }
    return isnan(square) ? INFINITY : fmax(largest, pl_largest(maxima, WIDTH));
}

/* Sequential stepping, x, beside the iterate, y. Both are at time point n. */
struct comparison {
    struct walk walk;
    size_t n;
    struct pl_distance distance;
};

/* Catches up with the next C-point, or the final time, where the iterate has these values. */
static bool compare_up_to(void *context, size_t n, const double *values, struct pl_error *error)
{
    struct comparison *comparison = context;
    struct walk *walk = &comparison->walk;
    struct pl_distance *distance = &comparison->distance;
    const struct pl_space *space = &walk->stepper->space;
    for (; comparison->n < n; comparison->n++) {
        if (!step(walk, comparison->n, &walk->x, error)) {
            return false;
        }
        if (comparison->n + 1 == n) {
            pl_state_pack(space, values, walk->y);
        } else if (!step(walk, comparison->n, &walk->y, error)) {
            return false;
        }
        distance->error = largest_gap(walk, walk->y, distance->error);
    }
    distance->size =
        fmax(distance->size, sqrt(space->distance_squared(space, walk->x, walk->zero)));
    return true;
}

bool pl_measure_distance(const struct pl_system *system, struct pl_mgrit *mgrit,
                         struct pl_distance *distance, struct pl_error *error)
{
    const struct pl_space *space = &system->steppers[0]->space;
    struct comparison comparison = {0};
    if (!open_walk(system->steppers[0], &comparison.walk, error)) {
        return false;
    }
    pl_state_pack(space, system->initial, comparison.walk.x);
    pl_state_pack(space, system->initial, comparison.walk.y);
    const bool ok = pl_mgrit_read(mgrit, 0, system->timeline.steps[0], system->timeline.m[0],
                                  compare_up_to, &comparison, error);
    *distance = comparison.distance;
    close_walk(&comparison.walk);
    return ok;
}

static bool grow(const struct pl_stepper *stepper, size_t steps, double *growth,
                 struct pl_error *error)
{
    struct walk walk;
    if (!open_walk(stepper, &walk, error)) {
        return false;
    }
    stepper->space.random(&stepper->space, 0, 0, walk.x);
    const double first = largest_gap(&walk, walk.zero, 0);
    double largest = first;
    bool ok = true;
    for (size_t n = 0; ok && n < steps && isfinite(largest); n++) {
        ok = step(&walk, n, &walk.x, error);
        largest = largest_gap(&walk, walk.zero, largest);
    }
    *growth = fmax(*growth, largest / first);
    close_walk(&walk);
    return ok;
}

bool pl_measure_growth(const struct pl_system *system, double *growth, struct pl_error *error)
{
    const struct pl_timeline *timeline = &system->timeline;
    *growth = 1;
    bool ok = true;
    for (size_t l = 0; ok && l < timeline->levels; l++) {
        ok = grow(system->steppers[l],
                  l + 1 < timeline->levels ? timeline->m[l] : timeline->steps[l], growth, error);
    }
    return ok;
}

bool pl_is_rounding(const struct pl_timeline *timeline, bool is_exact, double residual, double size)
{
    const double of_interval = is_exact ? step_roundings * DBL_EPSILON * (double)timeline->m[0]
                                        : pl_interval_rounding(timeline->m[0]);
    return residual <= of_interval * size * sqrt((double)timeline->steps[1]);
}

double pl_two_digits(double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.1e", 0.95 * value);
    return strtod(text, NULL);
}

/* An absolute tolerance that accepts the newest iterate and none before it; or 0 if that iterate is
 * not within the requested error. It is error / sqrt(intervals), lowered where the steps amplify
 * the residual, and raised where rounding keeps the residual above it. `size` is as in pl_distance,
 * and 0 until it is measured. */
static double find_tolerance(const struct pl_system *system, struct pl_mgrit *mgrit,
                             struct pl_whole_trial_request request, double *size)
{
    const struct pl_timeline *timeline = &system->timeline;
    const double error = request.error;
    const struct pl_history *history = pl_mgrit_history(mgrit);
    const double residual = history->residuals[history->iterations];
    double tolerance = error / sqrt((double)timeline->steps[1]);
    const bool is_above = !(residual <= pl_two_digits(tolerance));
    struct pl_distance distance;
    struct pl_error ignored;
    if ((is_above && *size > 0 && !pl_is_rounding(timeline, request.is_exact, residual, *size)) ||
        !pl_measure_distance(system, mgrit, &distance, &ignored)) {
        return 0;
    }
    *size = distance.size;
    if (is_above && pl_is_rounding(timeline, request.is_exact, residual, *size)) {
        tolerance = PL_TRIAL_MARGIN * residual;
    }
    tolerance = fmin(tolerance, residual * error / distance.error);
    for (size_t k = 0; k < history->iterations; k++) {
        tolerance = fmin(tolerance, history->residuals[k]);
    }
    tolerance = pl_two_digits(tolerance);
    return PL_TRIAL_MARGIN * distance.error <= error && residual <= tolerance ? tolerance : 0;
}

static struct pl_whole_trial cycle_until_within(struct pintlab_solver *solver,
                                                struct pl_whole_trial_request request)
{
    double start = pl_seconds();
    if (pl_solver_build(solver, true) != PINTLAB_OK || !pl_solver_start(solver)) {
        return (struct pl_whole_trial){.outcome = PL_TRIAL_FAILED};
    }
    struct pl_mgrit *mgrit = solver->run.mgrit;
    const struct pl_history *history = pl_mgrit_history(mgrit);
    double size = 0;
    double seconds = 0;
    do {
        seconds += pl_seconds() - start;
        const double tolerance = find_tolerance(&solver->run.system, mgrit, request, &size);
        if (tolerance > 0) {
            return (struct pl_whole_trial){PL_TRIAL_PASSED, tolerance, history->iterations,
                                           .seconds = seconds};
        }
        if (history->outcome != PL_ITERATING || history->iterations >= request.most_cycles) {
            break;
        }
        start = pl_seconds();
        if (start > request.deadline) {
            return (struct pl_whole_trial){.outcome = PL_TRIAL_OUT_OF_TIME};
        }
    } while (pl_mgrit_iterate(mgrit, &solver->error));
    return (struct pl_whole_trial){.outcome = PL_TRIAL_FAILED};
}

/* INFINITY after a failure. */
static double time_solve(const struct pl_settings *settings, size_t cycles)
{
    struct pl_error ignored;
    struct pintlab_solver *solver = pl_solver_create(settings, NULL, NULL, &ignored);
    const double start = pl_seconds();
    bool ok =
        solver != NULL && pl_solver_build(solver, true) == PINTLAB_OK && pl_solver_start(solver);
    for (size_t k = 0; ok && k < cycles; k++) {
        ok = pl_mgrit_iterate(solver->run.mgrit, &ignored);
    }
    const double seconds = pl_seconds() - start;
    pintlab_destroy(solver);
    return ok ? seconds : INFINITY;
}

double pl_time_sequential(const struct pl_system *system, size_t steps, struct pl_error *error)
{
    const struct pl_stepper *phi = system->steppers[0];
    double *values = pl_allocate(phi->space.size, sizeof *values, error);
    if (values == NULL) {
        return INFINITY;
    }
    memcpy(values, system->initial, phi->space.size * sizeof *values);
    const double start = pl_seconds();
    const bool ok = pl_stepper_run(phi, steps, values, error);
    free(values);
    return ok ? pl_seconds() - start : INFINITY;
}

static double median(double *values, size_t count)
{
    qsort(values, count, sizeof *values, pl_rising);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

/* The two take turns, so that a slow spell of the machine falls on both. The trial's own solve is
 * the first turn. */
static void time_both(struct pintlab_solver *solver, double deadline, struct pl_whole_trial *trial)
{
    pl_mgrit_destroy(solver->run.mgrit); /* two solves might not fit in memory */
    solver->run.mgrit = NULL;
    double solves[TIMINGS] = {trial->seconds};
    double sequentials[TIMINGS];
    size_t count = 0;
    for (; count < TIMINGS && pl_seconds() + 3 * trial->seconds <= deadline; count++) {
        solves[count] = count > 0 ? time_solve(solver->settings, trial->cycles) : solves[0];
        sequentials[count] =
            pl_time_sequential(&solver->run.system, pintlab_steps(solver), &solver->error);
    }
    if (count > 0) {
        trial->seconds = median(solves, count);
        trial->sequential_seconds = median(sequentials, count);
    }
}

struct pl_whole_trial pl_try_whole_run(const struct pl_settings *settings,
                                       struct pl_whole_trial_request request)
{
    struct pl_error ignored;
    struct pintlab_solver *solver = pl_solver_create(settings, NULL, NULL, &ignored);
    struct pl_whole_trial trial = solver != NULL
                                      ? cycle_until_within(solver, request)
                                      : (struct pl_whole_trial){.outcome = PL_TRIAL_FAILED};
    if (trial.outcome == PL_TRIAL_PASSED && request.is_timed) {
        time_both(solver, request.deadline, &trial);
    }
    pintlab_destroy(solver);
    return trial;
}
