/* The guess from a coarser problem. Each thread steps that problem to the times of its own
 * C-points: from the coarser problem's C-point before, or from time 0 if it was not solved. */
#include "mgrit/interpolation.h"

#include "base/memory.h"
#include "grid/transfer.h"
#include "mgrit/parallel/team.h"
#include "mgrit/reading.h"

#include <math.h>
#include <stdlib.h>

struct interpolation {
    const struct pl_slabs *slabs;
    const struct pl_coarser_problem *coarse;
    size_t m;       /* the coarser problem's steps from one known state to the next */
    size_t first;   /* the first known state that this rank needs */
    double *states; /* the known states from `first` on */
};

/* One thread's place in the coarser problem. */
struct cursor {
    void *work;
    size_t n; /* the time point of `state`; SIZE_MAX at first */
    double *state, *spare, *blend;
    double *refined; /* the finer grid's values, in the natural layout */
};

/* Where C-point c lies among the coarser problem's time points. */
static double position(const struct interpolation *interpolation, size_t c)
{
    const struct pl_partition *partition = &interpolation->slabs->partition;
    return (double)(c * partition->m) * (double)interpolation->coarse->nt /
           (double)partition->timeline.steps[0];
}

/* Moves forward to time point n. */
static bool seek(const struct interpolation *interpolation, struct cursor *cursor, size_t n,
                 struct pl_error *error)
{
    const struct pl_stepper *phi = interpolation->coarse->phi;
    const size_t known = n / interpolation->m;
    if (cursor->n > n || cursor->n < known * interpolation->m) {
        const size_t offset = (known - interpolation->first) * phi->space.length;
        pl_state_copy(&phi->space, interpolation->states + offset, cursor->state);
        cursor->n = known * interpolation->m;
    }
    const size_t first = cursor->n;
    cursor->n = n;
    pl_state_copy(&phi->space, cursor->state, cursor->spare);
    return n == first || phi->methods->advance(phi, cursor->work, first, n - first, cursor->spare,
                                               cursor->state, error);
}

/* From the cursor's blend to a state of the finer grid. */
static void refine(const struct pl_coarser_problem *coarse, const struct cursor *cursor,
                   const struct pl_space *space, double *to)
{
    const struct pl_space *coarse_space = &coarse->phi->space;
    /* A state of a fixed size may be on the grid at only one of the two values of nx. */
    const struct pl_grid *from =
        coarse_space->size == space->size ? &space->grid : &coarse_space->grid;
    pl_state_unpack(coarse_space, cursor->blend, cursor->spare);
    pl_linear_interpolation(from, &space->grid, coarse->has_ends, cursor->spare, cursor->refined);
    pl_state_pack(space, cursor->refined, to);
}

static bool fill_slab(const struct interpolation *interpolation, struct cursor *cursor,
                      const struct pl_level *level, struct pl_error *error)
{
    const struct pl_space *space = &interpolation->coarse->phi->space;
    for (size_t i = 0; i < level->count; i++) {
        const double at = position(interpolation, level->first_c + i);
        const double weights[] = {1 - (at - floor(at)), at - floor(at)};
        pl_state_clear(space, cursor->blend);
        for (size_t side = 0; side < 2 && weights[side] > 0; side++) {
            if (!seek(interpolation, cursor, (size_t)at + side, error)) {
                return false;
            }
            space->add(space, weights[side], cursor->state, cursor->blend);
        }
        refine(interpolation->coarse, cursor, level->space, pl_level_state(level, level->u, i));
    }
    return true;
}

static bool fill_own_slabs(void *context, size_t thread, struct pl_error *error)
{
    const struct interpolation *interpolation = context;
    const struct pl_partition *partition = &interpolation->slabs->partition;
    const struct pl_stepper *phi = interpolation->coarse->phi;
    double *states = pl_states_create(&phi->space, 3, error);
    const size_t size = pl_slab_at(interpolation->slabs, 0)->space->size;
    double *refined = pl_allocate(size, sizeof *refined, error);
    struct cursor cursor = {.n = SIZE_MAX, .state = states, .refined = refined};
    bool ok = states != NULL && refined != NULL && pl_stepper_open(phi, &cursor.work, error);
    if (ok) {
        cursor.spare = states + phi->space.length;
        cursor.blend = cursor.spare + phi->space.length;
        for (size_t slab = thread; ok && slab < partition->slabs; slab += partition->threads) {
            ok = fill_slab(interpolation, &cursor, pl_slab_at(interpolation->slabs, slab), error);
        }
        pl_stepper_close(phi, cursor.work);
    }
    free(refined);
    free(states);
    return ok;
}

bool pl_interpolate(const struct pl_slabs *slabs, const struct pl_coarser_problem *coarse,
                    const struct pl_slabs *solved, struct pl_error *error)
{
    const struct pl_space *space = &coarse->phi->space;
    const struct pl_level *last = pl_slab_at(slabs, slabs->partition.slabs - 1);
    struct interpolation interpolation = {slabs, coarse,
                                          .m = solved != NULL ? solved->partition.m : SIZE_MAX};
    const double begin = position(&interpolation, pl_slab_at(slabs, 0)->first_c - 1);
    const double end = position(&interpolation, last->first_c + last->count - 1);
    interpolation.first = (size_t)begin / interpolation.m;
    const size_t count = (size_t)ceil(end) / interpolation.m + 1 - interpolation.first;
    double *states = interpolation.states = pl_states_create(space, count + 1, error);
    if (!pl_ranks_agree(slabs->ranks, states != NULL, error) || states == NULL) {
        free(states);
        return false;
    }
    if (interpolation.first == 0) {
        pl_state_pack(space, coarse->initial, states);
    }
    for (size_t c = 1; solved != NULL && c <= solved->partition.intervals; c++) {
        /* Fetching is collective, so a C-point that only other ranks need goes to the spare state
         * at the end. */
        const size_t i = c < interpolation.first ? count : pl_least(c - interpolation.first, count);
        pl_solution_fetch(solved, c, states + i * space->length);
    }
    const size_t threads = slabs->partition.threads;
    const bool ok = pl_team_run(threads, threads, fill_own_slabs, &interpolation, error);
    free(states);
    return pl_ranks_agree(slabs->ranks, ok, error);
}
