/* Which keys tell a sweep's runs apart. */
#ifndef PINTLAB_EXPERIMENT_SWEEP_LAYOUT_H
#define PINTLAB_EXPERIMENT_SWEEP_LAYOUT_H

#include "experiment/sweep/plan.h"

/* It points into itself and into the plan, so neither may move. */
struct pl_layout {
    bool is_swept[PL_MAX_IDS];
    size_t most_values[PL_MAX_IDS]; /* in one list, or one for each case */
    struct pl_names swept;
    const char *swept_names[PL_MAX_IDS];
};

bool pl_layout_find_swept(const struct pl_plan *plan, struct pl_layout *layout,
                          struct pl_error *error);

#endif
