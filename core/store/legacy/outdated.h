/* The stored results that a fix may have changed, which a sweep does again. */
#ifndef PINTLAB_STORE_LEGACY_OUTDATED_H
#define PINTLAB_STORE_LEGACY_OUTDATED_H

#include "experiment/settings.h"
#include "store/lines.h"

/* What a run's plugins tell and its record does not. All false where they are not at hand. */
struct pl_plugin_facts {
    bool is_users; /* its scheme is a plugin that is not shipped */
    bool has_own_step;
    bool names_origin; /* a plugin of the user's has $ORIGIN among its bytes */
};

/* Saves reading a plugin again for each run. Starts zeroed. */
struct pl_plugin_memo {
    uint64_t hashes[PL_MAX_RUN_FILES];
    bool names_origin[PL_MAX_RUN_FILES];
};

struct pl_plugin_facts pl_plugin_facts_of(const struct pl_settings *settings,
                                          struct pl_plugin_memo *memo);

/* For the record of a finished run. */
bool pl_record_is_outdated(const struct pl_lines *record, struct pl_plugin_facts plugins);

#endif
