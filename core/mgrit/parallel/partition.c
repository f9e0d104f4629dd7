#include "mgrit/parallel/partition.h"

#include "base/minmax.h"
#include "mgrit/cycle.h"
#include "mgrit/parallel/team.h"

enum {
    SLAB_BYTES = 512 << 10,      /* stays in a core's second-level cache */
    CACHE_BYTES = 16 << 20,      /* larger slabs gain nothing */
    INTERVALS_PER_TRAVERSAL = 1, /* keeps the cost of the links small */
    LONG_INTERVAL = 256,         /* steps, beside which fetching a state costs nothing */
};

/* Splits `total` items into `parts` nearly equal parts, and gives the number of items before part
 * `index`. */
static size_t share(size_t total, size_t parts, size_t index)
{
    return total / parts * index + total % parts * index / parts;
}

/* The part that holds thing number `thing`, counted from 1; past the end, the last part. */
static size_t part_with(size_t total, size_t parts, size_t thing)
{
    size_t low = 0;
    for (size_t high = parts; high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        if (share(total, parts, middle) < thing) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

static size_t rank_begin(const struct pl_partition *partition, size_t rank)
{
    return share(partition->intervals, partition->ranks, rank);
}

static size_t own_intervals(const struct pl_partition *partition)
{
    return rank_begin(partition, partition->rank + 1) - rank_begin(partition, partition->rank);
}

struct pl_partition pl_partition_make(const struct pl_timeline *timeline,
                                      const struct pl_method *method, size_t length, bool periodic,
                                      size_t rank, size_t ranks)
{
    struct pl_partition partition = {
        .timeline = *timeline, .rank = rank, .ranks = ranks, .queue = 3};
    partition.m = timeline->levels > 1 ? timeline->m[0] : timeline->steps[0];
    partition.intervals = timeline->steps[0] / partition.m;
    const size_t own = own_intervals(&partition);
    partition.threads = pl_most(1, pl_least(own, pl_threads_wanted(method->threads)));
    partition.slabs = partition.threads;

    const size_t interval_bytes = 2 * length * sizeof(double);
    const size_t traversals = pl_pass_traversals(timeline->levels, method);
    const size_t intervals =
        pl_most(SLAB_BYTES / interval_bytes, INTERVALS_PER_TRAVERSAL * traversals);
    size_t rounds = own / (intervals * partition.threads);
    if (method->guess == PL_GUESS_NESTED && partition.m >= LONG_INTERVAL) {
        rounds = pl_least(rounds, PL_SHARED_ROUNDS); /* then a slow core holds up no other */
    }
    if (ranks == 1 && !periodic && intervals <= CACHE_BYTES / interval_bytes && rounds > 1) {
        partition.slabs = rounds * partition.threads;
        /* The last thread's states wait until the first thread starts its next slab. */
        partition.queue = traversals + 2;
    }
    return partition;
}

struct pl_partition pl_partition_granted(const struct pl_timeline *timeline,
                                         const struct pl_method *method,
                                         const struct pl_space *space, bool periodic,
                                         const struct pl_ranks *ranks)
{
    const size_t rank = pl_ranks_rank(ranks);
    const size_t count = pl_ranks_count(ranks);
    struct pl_method granted = *method;
    granted.threads = pl_team_size(
        pl_partition_make(timeline, method, space->length, periodic, rank, count).threads);
    return pl_partition_make(timeline, &granted, space->length, periodic, rank, count);
}

size_t pl_partition_levels(const struct pl_partition *partition, size_t slab,
                           struct pl_level *levels)
{
    const struct pl_timeline *timeline = &partition->timeline;
    const size_t before = rank_begin(partition, partition->rank);
    const size_t own = own_intervals(partition);

    const bool is_last = partition->rank + 1 == partition->ranks && slab + 1 == partition->slabs;
    size_t begin = (before + share(own, partition->slabs, slab)) * partition->m;
    size_t end = is_last ? timeline->steps[0]
                         : (before + share(own, partition->slabs, slab + 1)) * partition->m;
    size_t c_points = 0;
    for (size_t l = 0; l < timeline->levels; l++) {
        const bool is_coarsest = l + 1 == timeline->levels;
        const size_t m = l == 0 ? partition->m : is_coarsest ? SIZE_MAX : timeline->m[l];
        levels[l] = (struct pl_level){.finer = l > 0 ? &levels[l - 1] : NULL,
                                      .coarser = is_coarsest ? NULL : &levels[l + 1],
                                      .index = l,
                                      .m = m,
                                      .begin = begin,
                                      .end = end,
                                      .first_c = begin / m + 1,
                                      .count = end / m - begin / m};
        c_points += levels[l].count;
        begin /= m;
        end /= m;
    }
    return c_points;
}

struct pl_owner pl_partition_owner(const struct pl_partition *partition, size_t n)
{
    const size_t interval = (n - 1) / partition->m + 1;
    struct pl_owner owner = {.rank = part_with(partition->intervals, partition->ranks, interval)};
    if (owner.rank == partition->rank) {
        owner.slab = part_with(own_intervals(partition), partition->slabs,
                               interval - rank_begin(partition, owner.rank));
    }
    return owner;
}

bool pl_partition_deals(const struct pl_partition *partition)
{
    return partition->slabs > partition->threads;
}
