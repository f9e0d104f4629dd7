/* A sweep from within. */
#ifndef PINTLAB_EXPERIMENT_SWEEP_OBJECT_H
#define PINTLAB_EXPERIMENT_SWEEP_OBJECT_H

#include "experiment/layout.h"
#include "experiment/resolver.h"

struct pl_sweep {
    struct pl_plan plan;
    struct pl_layout layout;
    struct pl_catalog catalog;
    struct pl_names results;
    char warnings[PL_MESSAGE_SIZE];
};

/* Leaves the settings in the resolver, to be destroyed in any case. */
bool pl_sweep_resolve(struct pl_sweep *sweep, size_t index, struct pl_resolver *resolver,
                      struct pl_error *error);

/* Ends the resolver's error with the run's swept values. Returns false. */
bool pl_sweep_name_run(const struct pl_sweep *sweep, const struct pl_resolver *resolver);

#endif
