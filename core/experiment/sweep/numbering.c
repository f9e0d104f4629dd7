/* How the runs are numbered: by case, then by the keys as written, the last varying fastest. */
#include "experiment/sweep/plan.h"

size_t pl_plan_axes(const struct pl_plan *plan, size_t case_index,
                    const struct pl_swept_key *axes[PL_MAX_IDS])
{
    const struct pl_block *own = &plan->cases[case_index];
    bool taken[PL_MAX_IDS] = {false};
    for (size_t i = 0; i < own->count; i++) {
        taken[own->axes[i].id] = true;
    }
    size_t count = 0;
    for (size_t t = 0; t <= plan->top.count; t++) {
        for (size_t i = 0; t == plan->before_cases && i < own->count; i++) {
            axes[count++] = &own->axes[i];
        }
        if (t < plan->top.count && !taken[plan->top.axes[t].id]) {
            axes[count++] = &plan->top.axes[t];
        }
    }
    return count;
}

bool pl_plan_count(struct pl_plan *plan, struct pl_error *error)
{
    for (size_t c = 0; c < plan->case_count; c++) {
        const struct pl_swept_key *axes[PL_MAX_IDS];
        const size_t count = pl_plan_axes(plan, c, axes);
        const size_t room = PL_MAX_RUNS - plan->run_count;
        size_t runs = 1;
        for (size_t i = 0; i < count; i++) {
            PL_REQUIRE_AT(axes[i]->count <= room / runs, axes[i]->key, error,
                          "with %s, the sweep has too many runs; the limit is %d, so shorten its "
                          "lists or split it",
                          plan->names[axes[i]->id], PL_MAX_RUNS);
            runs *= axes[i]->count;
        }
        PL_REQUIRE_AT(runs <= room, plan->case_list, error,
                      "the cases have too many runs; the limit is %d", PL_MAX_RUNS);
        plan->cases[c].first_run = plan->run_count;
        plan->run_count += runs;
    }
    return true;
}

static size_t case_of(const struct pl_plan *plan, size_t index)
{
    size_t low = 0;
    for (size_t high = plan->case_count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        if (plan->cases[middle].first_run <= index) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

void pl_plan_run(const struct pl_plan *plan, size_t index, const struct pl_node *given[PL_MAX_IDS])
{
    for (size_t id = 0; id < PL_MAX_IDS; id++) {
        given[id] = NULL;
    }
    const size_t c = case_of(plan, index);
    const struct pl_swept_key *axes[PL_MAX_IDS];
    size_t rest = index - plan->cases[c].first_run;
    for (size_t i = pl_plan_axes(plan, c, axes); i-- > 0; rest /= axes[i]->count) {
        const struct pl_node *value = axes[i]->values[rest % axes[i]->count];
        given[axes[i]->id] = pl_node_is_null(value) ? NULL : value;
    }
}
