#include "mgrit/reading.h"

#include "mgrit/parallel/slabs.h"

#include <stdlib.h>

/* The iterate at one time point. After a failed step the cursor steps no more, but still joins the
 * other ranks in fetching C-points. */
struct cursor {
    const struct pl_slabs *slabs;
    const struct pl_stepper *phi;
    void *work;
    double *state, *spare;
    bool is_stepping, ok;
    struct pl_error *error;
};

static void step(struct cursor *cursor, size_t first, size_t count)
{
    if (cursor->is_stepping && cursor->ok && count > 0) {
        double *from = cursor->state;
        cursor->state = cursor->spare;
        cursor->spare = from;
        cursor->ok = cursor->phi->methods->advance(cursor->phi, cursor->work, first, count, from,
                                                   cursor->state, cursor->error);
    }
}

void pl_solution_fetch(const struct pl_slabs *slabs, size_t c, double *state)
{
    const struct pl_space *space = slabs->levels->space;
    const struct pl_owner owner = pl_partition_owner(&slabs->partition, c * slabs->partition.m);
    if (owner.rank == slabs->partition.rank) {
        const struct pl_level *level = pl_slab_at(slabs, owner.slab);
        pl_state_copy(space, pl_level_state(level, level->u, c - level->first_c), state);
    }
    pl_ranks_broadcast(slabs->ranks, owner.rank, state, space->length * sizeof *state);
}

static void seek(struct cursor *cursor, size_t n, bool periodic)
{
    const struct pl_partition *partition = &cursor->slabs->partition;
    if (n >= partition->m) {
        pl_solution_fetch(cursor->slabs, n / partition->m, cursor->state);
    } else if (periodic) {
        seek(cursor, partition->timeline.steps[0], false);
    } else {
        pl_state_copy(&cursor->phi->space, cursor->slabs->initial, cursor->state);
    }
    step(cursor, n - n % partition->m, n % partition->m);
}

bool pl_solution_read(const struct pl_slabs *slabs, const struct pl_system *system, size_t first,
                      size_t last, size_t stride, pl_solution_reader *reader, void *context,
                      struct pl_error *error)
{
    const struct pl_stepper *phi = system->steppers[0];
    struct cursor cursor = {
        .slabs = slabs, .phi = phi, .is_stepping = reader != NULL, .error = error};
    double *states = pl_states_create(&phi->space, 3, error);
    const bool opened = states != NULL && pl_stepper_open(phi, &cursor.work, error);
    cursor.ok = pl_ranks_agree(slabs->ranks, opened, error);
    if (opened && cursor.ok) {
        cursor.state = states;
        cursor.spare = states + phi->space.length;
        double *values = states + 2 * phi->space.length;
        for (size_t n = first; n <= last; n = n < last ? pl_least(n + stride, last) : n + 1) {
            if (n == first || stride > 1 || n % slabs->partition.m == 0) {
                seek(&cursor, n, system->periodic_solve != NULL);
            } else {
                step(&cursor, n - 1, 1);
            }
            if (reader != NULL && cursor.ok) {
                pl_state_unpack(&phi->space, cursor.state, values);
                cursor.ok = reader(context, n, values, error);
            }
        }
        cursor.ok = pl_ranks_agree(slabs->ranks, cursor.ok, error);
    }
    if (opened) {
        pl_stepper_close(phi, cursor.work);
    }
    free(states);
    return cursor.ok;
}
