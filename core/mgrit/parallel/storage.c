#include "mgrit/parallel/storage.h"

#include <math.h>

enum { THREAD_STATES = 4 }; /* three for scratch, and the start */

/* Dealt slabs send all levels through one queue. */
static size_t linked_levels(const struct pl_partition *partition)
{
    return pl_partition_deals(partition) ? 1 : partition->timeline.levels;
}

static size_t states_beside_slabs(const struct pl_partition *partition)
{
    return THREAD_STATES + linked_levels(partition) * (partition->queue + 1);
}

static double *take(double **next, size_t states, size_t length)
{
    double *first = *next;
    *next += states * length;
    return first;
}

static void place_link(struct pl_link *link, size_t level, size_t capacity, size_t length,
                       double **next)
{
    link->level = level;
    link->capacity = capacity;
    link->length = length;
    link->buffer = take(next, capacity, length);
}

static bool keeps_previous(const struct pl_thread *thread, const struct pl_level *level)
{
    return level->index == 0 && thread->method->stop == PL_STOP_JUMP;
}

static bool keeps_restricted(const struct pl_thread *thread, const struct pl_level *level)
{
    return level->coarser != NULL &&
           thread->system->steppers[level->index + 1]->traits.transfer != NULL;
}

bool pl_storage_place(const struct pl_slabs *slabs, size_t index, struct pl_error *error)
{
    const struct pl_partition *partition = &slabs->partition;
    struct pl_thread *thread = &slabs->threads[index];
    const struct pl_stepper *const *steppers = thread->system->steppers;
    const size_t length = steppers[0]->space.length; /* no level's states are longer */
    size_t states = states_beside_slabs(partition);
    for (size_t slab = index; slab < partition->slabs; slab += partition->threads) {
        struct pl_level *level = pl_slab_at(slabs, slab);
        states += 2 * pl_partition_levels(partition, slab, level);
        for (; level != NULL; level = level->coarser) {
            states += keeps_previous(thread, level) ? level->count : 0;
            states += keeps_restricted(thread, level) ? level->count : 0;
        }
    }
    PL_REQUIRE(!__builtin_mul_overflow(states, length * sizeof(double), &thread->bytes), error,
               "out of memory: %zu states are more than can be addressed", states);
    double *next = thread->pages = pl_pages_map(thread->bytes, error);
    if (next == NULL) {
        return false;
    }
    thread->scratch[0] = take(&next, 1, length);
    thread->scratch[1] = take(&next, 1, length);
    thread->scratch[2] = take(&next, 1, length);
    thread->periodic_start = take(&next, 1, length);
    if (thread->system->periodic_start != NULL) {
        pl_state_copy(&steppers[0]->space, thread->system->periodic_start, thread->periodic_start);
    }
    thread->inboxes = slabs->links + 2 * index * partition->timeline.levels;
    thread->outboxes = thread->inboxes + partition->timeline.levels;
    for (size_t l = 0; l < linked_levels(partition); l++) {
        place_link(&thread->inboxes[l], l, partition->queue, steppers[l]->space.length, &next);
        place_link(&thread->outboxes[l], l, 1, steppers[l]->space.length, &next);
    }
    for (size_t slab = index; slab < partition->slabs; slab += partition->threads) {
        struct pl_level *finest = pl_slab_at(slabs, slab);
        finest->squares = slabs->squares + finest->first_c - 1;
        finest->start = slabs->initial;
        if (slab + partition->threads < partition->slabs) {
            finest->next = pl_slab_at(slabs, slab + partition->threads);
        }
        for (struct pl_level *level = finest; level != NULL; level = level->coarser) {
            level->thread = thread;
            level->stepper = steppers[level->index];
            level->space = &level->stepper->space;
            level->relaxation = pl_method_relaxation(thread->method, level->index);
            level->u = take(&next, level->count, level->space->length);
            level->w = take(&next, level->count, level->space->length);
            if (keeps_previous(thread, level)) {
                level->previous = take(&next, level->count, length);
            }
            if (keeps_restricted(thread, level)) {
                level->restricted =
                    take(&next, level->count, steppers[level->index + 1]->space.length);
                thread->mixes_spaces = true;
            }
        }
    }
    return true;
}

/* For slabs that are dealt to the threads in turn: links a level to the next thread's inbox. A slab
 * passes the states on even where it has no time point of that level. */
static void connect_in_turn(const struct pl_slabs *slabs, size_t slab, struct pl_level *level)
{
    const size_t threads = slabs->partition.threads;
    if (level->end > 0 && level->begin < slabs->partition.timeline.steps[level->index]) {
        level->left = slabs->threads[slab % threads].inboxes;
        level->right = slabs->threads[(slab + 1) % threads].inboxes;
    }
}

static struct pl_link *toward(const struct pl_slabs *slabs, size_t rank, struct pl_link *link)
{
    link->ranks = rank != slabs->partition.rank ? slabs->ranks : NULL;
    link->peer = rank;
    return link;
}

/* For one slab a thread: links a level to the slabs that own the time points beside its own, around
 * the axis if it is periodic. So a coarse level costs nothing on the many slabs that have no time
 * point of it. */
static void connect_directly(const struct pl_slabs *slabs, size_t slab, struct pl_level *level)
{
    const struct pl_partition *partition = &slabs->partition;
    const size_t l = level->index;
    if (level->begin == level->end) {
        return;
    }
    const size_t steps = partition->timeline.steps[l];
    const size_t stride = partition->timeline.stride[l];
    const struct pl_owner before =
        pl_partition_owner(partition, (level->begin > 0 ? level->begin : steps) * stride);
    const struct pl_owner after = pl_partition_owner(partition, (level->end % steps + 1) * stride);
    level->left = toward(slabs, before.rank, &slabs->threads[slab].inboxes[l]);
    level->right = after.rank == partition->rank
                       ? &slabs->threads[after.slab].inboxes[l]
                       : toward(slabs, after.rank, &slabs->threads[slab].outboxes[l]);
}

void pl_storage_connect(const struct pl_slabs *slabs)
{
    for (size_t slab = 0; slab < slabs->partition.slabs; slab++) {
        for (struct pl_level *level = pl_slab_at(slabs, slab); level != NULL;
             level = level->coarser) {
            if (pl_partition_deals(&slabs->partition)) {
                connect_in_turn(slabs, slab, level);
            } else {
                connect_directly(slabs, slab, level);
            }
        }
    }
}

double pl_storage_bytes(const struct pl_partition *partition, size_t length)
{
    const struct pl_timeline *timeline = &partition->timeline;
    /* A stepper's workspace is up to two states, and the periodic solve has one too. */
    const size_t per_thread = states_beside_slabs(partition) + 2 * (timeline->levels + 1);
    double states = 2 + (double)partition->threads * (double)per_thread;
    for (size_t l = 0; l == 0 || l + 1 < timeline->levels; l++) {
        const size_t c_points = l == 0 ? partition->intervals : timeline->steps[l + 1];
        states += 2 * ceil((double)c_points / (double)partition->ranks);
    }
    return sizeof(double) * (states * (double)length + (double)partition->intervals) +
           sizeof(struct pl_level) * (double)partition->slabs * (double)timeline->levels;
}
