/* A sweep from within. */
#ifndef PINTLAB_EXPERIMENT_SWEEP_OBJECT_H
#define PINTLAB_EXPERIMENT_SWEEP_OBJECT_H

#include "experiment/keys/resolver.h"
#include "experiment/sweep/layout.h"

struct pl_sweep {
    struct pl_plan plan;
    struct pl_layout layout;
    struct pl_catalog catalog;
    const struct pl_result_names *results;
    bool needs_no_ids;
    struct pl_report_spec report;
    char warnings[PL_MESSAGE_SIZE];
    _Atomic size_t run_in_validation;
};

/* Leaves the settings in the resolver, to be destroyed in any case. */
bool pl_sweep_resolve(struct pl_sweep *sweep, size_t index, struct pl_resolver *resolver,
                      struct pl_error *error);

/* Finds what is swept, and reads the report's keys. `options` are the plugins' own, or NULL where
 * they are not yet known. */
bool pl_sweep_read_report(struct pl_sweep *sweep, const struct pl_names *options,
                          struct pl_error *error);

/* Whether the file gives a key this value, and the overrides have removed it from every run. */
bool pl_sweep_overrides_value(const struct pl_sweep *sweep, const char *text);

/* Ends the resolver's error with the run's swept values. Returns false. */
bool pl_sweep_name_run(const struct pl_sweep *sweep, const struct pl_resolver *resolver);

#endif
