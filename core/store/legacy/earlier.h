/* Runs that are stored under another name than their id. The first release hashed a shipped
 * plugin's bytes, which no other build has, so its runs are known by the keys in their records. */
#ifndef PINTLAB_STORE_LEGACY_EARLIER_H
#define PINTLAB_STORE_LEGACY_EARLIER_H

#include "store/id.h"

/* Starts zeroed but for `folder`, and reads the records when it is first needed. */
struct pl_earlier_runs {
    const char *folder;
    bool is_read;
    void *tree;
};

/* The name in runs/ of the run with this id. That is the id itself, unless the run is stored only
 * under a name from release 1.0.0. */
struct pl_id pl_earlier_runs_find(struct pl_earlier_runs *runs, const struct pl_id *id);

void pl_earlier_runs_free(struct pl_earlier_runs *runs);

#endif
