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

/* The name in runs/ of the run with this id: the id itself, unless only an earlier one has it. */
struct pl_id pl_earlier_runs_find(struct pl_earlier_runs *runs, const struct pl_id *id);

void pl_earlier_runs_free(struct pl_earlier_runs *runs);

#endif
