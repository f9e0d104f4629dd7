/* A run's record: its outcome, where that came from, and its keys, a line each. The record is
 * stored last, so a run that has one has all its files. */
#ifndef PINTLAB_STORE_RECORD_H
#define PINTLAB_STORE_RECORD_H

#include "solver/solver.h"
#include "store/legacy/outdated.h"
#include "store/manifest.h"

#define PL_COMPONENTS_LINE "components" /* in the record of a system */

/* One task on one row of a sweep, and where it is stored. Borrows what it points to. */
struct pl_record_location {
    const char *folder;
    const struct pl_manifest *manifest;
    size_t row;
    enum pl_task task;
    struct pl_id id; /* the manifest has the name of its folder */
    struct pl_plugin_facts plugins;
};

enum pl_run_state { PL_RUN_MISSING, PL_RUN_FAILED, PL_RUN_OUTDATED, PL_RUN_FINISHED };

/* A record that cannot be read counts as missing, so that the run is done again. In that case
 * there is nothing to free. */
enum pl_run_state pl_record_read(const char *folder, const struct pl_id *id, enum pl_task task,
                                 struct pl_lines *record);

/* Its causes. A record of release 1.0.0 or 1.1.0 has none, and its message counts as one. */
struct pl_messages pl_record_messages(const struct pl_lines *record);

/* A key's text, or "". As a number, a list gives its first entry, and no value gives NaN. */
const char *pl_record_key_text(const struct pl_lines *record, const char *name);
double pl_record_key(const struct pl_lines *record, const char *name);
double pl_record_result(const struct pl_lines *record, enum pl_column column);
bool pl_record_has_status(const struct pl_lines *record, enum pl_status status);

/* The largest modulus of the formulas `initial` and `inflow`, by sampling. NaN if the record has
 * neither. */
double pl_record_data_size(const struct pl_lines *record);

/* What pl_record_read returns, but PL_RUN_OUTDATED where a fix may have changed the result. */
enum pl_run_state pl_record_state(const char *folder, const struct pl_id *id, enum pl_task task,
                                  struct pl_plugin_facts plugins);

/* Stores a finished run, atomically and durably. Collective; rank 0 writes. Saving the solution
 * takes steps, and `step_failed` tells their failure from that of the disk. */
bool pl_record_store(const struct pl_record_location *location, const struct pl_settings *settings,
                     struct pintlab_solver *solver, struct pl_ranks *ranks, bool *step_failed,
                     struct pl_error *error);

/* Records why a run failed, unless it has finished after all. */
bool pl_record_store_failure(const struct pl_record_location *location, const char *message,
                             struct pl_error *error);

/* Removes what a killed writer left of the run. */
void pl_record_tidy(const struct pl_record_location *location);

#endif
