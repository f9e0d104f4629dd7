#include "mgrit/step_table.h"

#include "mgrit/parallel/partition.h"
#include "mgrit/parallel/team.h"

#include <math.h>
#include <stdlib.h>

struct pl_step_table *pl_step_table_create(const struct pl_timeline *timeline, size_t level,
                                           struct pl_error *error)
{
    const size_t count = timeline->steps[level];
    struct pl_step_table *table = pl_allocate(count + 1, sizeof *table->steps, error);
    _Static_assert(sizeof *table <= sizeof *table->steps, "the head takes the extra entry");
    if (table != NULL) {
        table->level = level;
        table->count = count;
    }
    return table;
}

void pl_step_table_destroy(struct pl_step_table *table)
{
    for (size_t n = 0; table != NULL && n < table->count; n++) {
        free(table->steps[n].block);
    }
    free(table);
}

struct filling {
    struct pl_step_table *table;
    struct pl_partition partition;
    pl_step_maker *make;
    void *context;
};

static bool fill_slab(void *context, size_t slab, struct pl_error *error)
{
    const struct filling *filling = context;
    struct pl_level levels[PL_MAX_LEVELS];
    pl_partition_levels(&filling->partition, slab, levels);
    const struct pl_level *level = &levels[filling->table->level];
    return level->begin == level->end ||
           filling->make(filling->context, level->begin, level->end, filling->table->steps, error);
}

static size_t rank_of_step(const struct pl_partition *partition, size_t level, size_t n)
{
    return pl_partition_owner(partition, (n + 1) * partition->timeline.stride[level]).rank;
}

/* Collective. */
static bool copy_step(const struct filling *filling, struct pl_ranks *ranks, size_t n, size_t to,
                      struct pl_error *error)
{
    const size_t level = filling->table->level;
    const size_t from = rank_of_step(&filling->partition, level, n);
    if (from == to) {
        return true;
    }
    struct pl_step_data *step = &filling->table->steps[n];
    size_t bytes = step->bytes;
    ranks->broadcast(ranks, from, &bytes, sizeof bytes);
    if (ranks->rank == to) {
        free(step->block);
        *step = (struct pl_step_data){pl_allocate(1, bytes, error), bytes};
    }
    if (!pl_ranks_agree(ranks, ranks->rank != to || step->block != NULL, error)) {
        return false;
    }
    if (ranks->rank == from) {
        ranks->start_send(ranks, level, to, step->block, bytes / sizeof(double));
        ranks->finish_send(ranks, level);
    } else if (ranks->rank == to) {
        ranks->start_receive(ranks, level, from, step->block, bytes / sizeof(double));
        ranks->finish_receive(ranks, level);
    }
    return true;
}

bool pl_step_table_fill(struct pl_step_table *table, const struct pl_timeline *timeline,
                        const struct pl_method *method, const struct pl_space *space,
                        struct pl_ranks *ranks, pl_step_maker *make, void *context,
                        struct pl_error *error)
{
    struct filling filling = {table, pl_partition_granted(timeline, method, space, false, ranks),
                              make, context};
    bool ok =
        pl_team_run(filling.partition.threads, filling.partition.slabs, fill_slab, &filling, error);
    ok = pl_ranks_agree(ranks, ok, error);
    const size_t level = table->level;
    if (ranks == NULL || table->count == 0) {
        return ok;
    }
    const size_t used =
        level + 1 < timeline->levels ? timeline->steps[level + 1] * timeline->m[level] : 0;
    for (size_t n = 0; ok && n < used; n++) {
        const size_t to = rank_of_step(&filling.partition, level + 1, n / timeline->m[level]);
        ok = copy_step(&filling, ranks, n, to, error);
    }
    return ok && copy_step(&filling, ranks, 0, 0, error);
}

double pl_step_table_bytes(const struct pl_timeline *timeline, size_t level, double step_bytes,
                           size_t ranks)
{
    const double steps = (double)timeline->steps[level];
    const double copies = level + 1 < timeline->levels ? (double)timeline->m[level] : 0;
    const double held = fmin(steps, ceil(steps / (double)ranks) + 2 + copies);
    return held * step_bytes + steps * sizeof(struct pl_step_data);
}
