/* Each cost is the least of many timings, since noise only ever adds. The timings take turns, so a
 * slow spell of the machine falls on all alike. */
#include "cost/cost.h"

#include "base/clock.h"
#include "base/minmax.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_ROUNDS = 5, VALUES_PER_TIMING = 1 << 16, MOST_REPEATS = 16 };

/* Quick timings are repeated within a level's turn, since the first finds another level's data in
 * the caches. */
enum { TIMINGS_PER_TURN = 3 };
static const double turn_seconds = 5e-4;

struct bench {
    const struct pl_system *system;
    size_t levels; /* that have a step and an open workspace */
    void *work[PL_MAX_LEVELS];
    double *from, *to, *spare;
};

/* How often an operation is repeated in one timing: enough for the clock to resolve it, and for the
 * caches to fill. */
static size_t repeats_for(const struct pl_space *space)
{
    return pl_most(1, pl_least(VALUES_PER_TIMING / space->size, MOST_REPEATS));
}

static bool time_steps(const struct bench *bench, size_t level, double *least,
                       struct pl_error *error)
{
    const struct pl_timeline *timeline = &bench->system->timeline;
    const struct pl_stepper *stepper = bench->system->steppers[level];
    /* Level 0 takes an interval in one call, which lets a large state stay in the cache. */
    const size_t interval = level > 0 ? 1 : timeline->levels > 1 ? timeline->m[0] : MOST_REPEATS;
    const size_t count =
        pl_least(pl_most(repeats_for(&stepper->space), pl_least(interval, MOST_REPEATS)),
                 timeline->steps[level]);
    /* If the coarse steps differ from each other, this rank may hold only step 0, so that step is
     * repeated. */
    const size_t at_once = level == 0 || stepper->traits.autonomous ? count : 1;
    const double end = pl_seconds() + turn_seconds;
    bool ok = true;
    for (size_t i = 0; ok && i < TIMINGS_PER_TURN && (i == 0 || pl_seconds() < end); i++) {
        const double start = pl_seconds();
        for (size_t done = 0; ok && done < count; done += at_once) {
            ok = stepper->methods->advance(stepper, bench->work[level], 0, at_once, bench->from,
                                           bench->to, error);
        }
        *least = fmin(*least, (pl_seconds() - start) / (double)count);
    }
    return ok;
}

static void time_algebra(const struct bench *bench, struct pl_costs *costs)
{
    const struct pl_space *space = &bench->system->steppers[0]->space;
    const size_t repeats = repeats_for(space);
    const double start = pl_seconds();
    for (size_t n = 0; n < repeats; n++) {
        space->random(space, 0, n, bench->spare);
    }
    const double drawn = pl_seconds();
    for (size_t n = 0; n < repeats; n++) {
        space->add(space, 1, bench->from, bench->spare);
    }
    costs->algebra = fmin(costs->algebra, (pl_seconds() - drawn) / (double)repeats);
    costs->guess = fmin(costs->guess, (drawn - start) / (double)repeats);
    costs->transfer = costs->algebra;
}

static bool time_rounds(const struct bench *bench, double seconds, struct pl_costs *costs,
                        struct pl_error *error)
{
    *costs = (struct pl_costs){.algebra = INFINITY, .guess = INFINITY};
    for (size_t l = 0; l < bench->levels; l++) {
        costs->step[l] = INFINITY;
    }
    const double end = pl_seconds() + seconds;
    bool ok = true;
    for (size_t round = 0; ok && (round < FEWEST_ROUNDS || pl_seconds() < end); round++) {
        for (size_t l = 0; ok && l < bench->levels; l++) {
            ok = time_steps(bench, l, &costs->step[l], error);
        }
        time_algebra(bench, costs);
    }
    return ok;
}

bool pl_costs_measure(const struct pl_system *system, double seconds, struct pl_costs *costs,
                      struct pl_error *error)
{
    const struct pl_space *space = &system->steppers[0]->space;
    struct bench bench = {system, .from = pl_states_create(space, 3, error)};
    if (bench.from == NULL) {
        return false;
    }
    bench.to = bench.from + space->length;
    bench.spare = bench.to + space->length;
    if (system->periodic_solve == NULL) {
        pl_state_pack(space, system->initial, bench.from);
    }
    bool ok = true;
    while (ok && bench.levels < system->timeline.levels &&
           system->timeline.steps[bench.levels] > 0) {
        ok = pl_stepper_open(system->steppers[bench.levels], &bench.work[bench.levels], error);
        bench.levels += ok;
    }
    ok = ok && time_rounds(&bench, seconds, costs, error);
    for (size_t l = 0; l < bench.levels; l++) {
        pl_stepper_close(system->steppers[l], bench.work[l]);
    }
    free(bench.from);
    return ok;
}
