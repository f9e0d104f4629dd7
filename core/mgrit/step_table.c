#include "mgrit/step_table.h"

#include "mgrit/partition.h"
#include "mgrit/team.h"

#include <math.h>
#include <stdlib.h>

struct pl_step_table *pl_step_table_create(const struct pl_time_grid *grid, size_t level,
                                           struct pl_error *error)
{
    const size_t count = grid->steps[level];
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

bool pl_step_table_fill(struct pl_step_table *table, const struct pl_time_grid *grid,
                        const struct pl_method *method, const struct pl_space *space,
                        struct pl_ranks *ranks, pl_step_maker *make, void *context,
                        struct pl_error *error)
{
    struct filling filling = {table, pl_partition_granted(grid, method, space, false, ranks), make,
                              context};
    const bool ok =
        pl_team_run(filling.partition.threads, filling.partition.slabs, fill_slab, &filling, error);
    return pl_ranks_agree(ranks, ok, error);
}

double pl_step_table_bytes(const struct pl_time_grid *grid, size_t level, double step_bytes,
                           size_t ranks)
{
    const double steps = (double)grid->steps[level];
    const double held = fmin(steps, ceil(steps / (double)ranks) + 1);
    return held * step_bytes + steps * sizeof(struct pl_step_data);
}
