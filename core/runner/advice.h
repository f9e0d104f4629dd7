/* The messages of many runs, as one short paragraph for each cause. */
#ifndef PINTLAB_RUNNER_ADVICE_H
#define PINTLAB_RUNNER_ADVICE_H

#include "base/messages.h"

enum { PL_MAX_PARAGRAPHS = 64 }; /* the page has any others */

/* All zero is empty. */
struct pl_advice {
    size_t count;
    struct pl_paragraph *paragraphs[PL_MAX_PARAGRAPHS];
};

/* Adds a run's messages. `keys` has its swept keys as "nx=64\nm=4\n". */
bool pl_advice_add(struct pl_advice *advice, const char *keys, const struct pl_messages *messages,
                   struct pl_error *error);

/* Logs the paragraphs, each after `opening`. They name their runs by the keys that those share,
 * unless `total`, the number of runs in the sweep, is 1. */
void pl_advice_log(const struct pl_advice *advice, const char *opening, size_t total);

void pl_advice_free(struct pl_advice *advice);

#endif
