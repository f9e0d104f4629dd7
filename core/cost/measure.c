/* Each cost is the least of several timings, since noise only ever adds. */
#include "cost/cost.h"

#include "base/clock.h"
#include "base/order.h"

#include <math.h>
#include <stdlib.h>

enum { TRIALS = 5, POINTS_A_TRIAL = 1 << 14, MOST_REPEATS = 16 };

/* Enough for the clock to resolve. */
static size_t repeats_for(const struct pl_space *space)
{
    return pl_most(1, pl_least(POINTS_A_TRIAL / space->points, MOST_REPEATS));
}

static bool time_steps(const struct pl_stepper *stepper, size_t count, size_t at_once,
                       const double *from, double *to, double *seconds, struct pl_error *error)
{
    void *work = NULL;
    if (!pl_stepper_open(stepper, &work, error)) {
        return false;
    }
    bool ok = true;
    *seconds = INFINITY;
    for (size_t trial = 0; ok && trial < TRIALS; trial++) {
        const double start = pl_seconds();
        for (size_t done = 0; ok && done < count; done += at_once) {
            ok = stepper->methods->advance(stepper, work, 0, at_once, from, to, error);
        }
        *seconds = fmin(*seconds, (pl_seconds() - start) / (double)count);
    }
    pl_stepper_close(stepper, work);
    return ok;
}

static void time_algebra(const struct pl_space *space, double *x, double *y, struct pl_costs *costs)
{
    const size_t repeats = repeats_for(space);
    costs->guess = costs->algebra = INFINITY;
    for (size_t trial = 0; trial < TRIALS; trial++) {
        const double start = pl_seconds();
        for (size_t n = 0; n < repeats; n++) {
            space->random(space, 0, n, x);
        }
        const double drawn = pl_seconds();
        for (size_t n = 0; n < repeats; n++) {
            space->add(space, 1, x, y);
        }
        costs->algebra = fmin(costs->algebra, (pl_seconds() - drawn) / (double)repeats);
        costs->guess = fmin(costs->guess, (drawn - start) / (double)repeats);
    }
    costs->transfer = costs->algebra;
}

bool pl_costs_measure(const struct pl_system *system, struct pl_costs *costs,
                      struct pl_error *error)
{
    const struct pl_space *space = &system->steppers[0]->space;
    double *from = pl_states_create(space, 2, error);
    if (from == NULL) {
        return false;
    }
    double *to = from + space->length;
    *costs = (struct pl_costs){0};
    if (system->periodic_solve == NULL) {
        pl_state_pack(space, system->initial, from);
    }
    bool ok = true;
    for (size_t l = 0; ok && l < system->grid.levels && system->grid.steps[l] > 0; l++) {
        /* Level 0 takes an interval in one call, which lets a large state stay in the cache. */
        const size_t interval = l == 0 ? pl_least(system->grid.m[0], MOST_REPEATS) : 1;
        const size_t count = pl_least(pl_most(repeats_for(space), interval), system->grid.steps[l]);
        /* Of coarse steps that differ, the first may be the only one that this rank holds. */
        const size_t at_once = l == 0 || system->steppers[l]->traits.autonomous ? count : 1;
        ok = time_steps(system->steppers[l], count, at_once, from, to, &costs->step[l], error);
    }
    time_algebra(space, from, to, costs);
    free(from);
    return ok;
}
