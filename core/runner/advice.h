/* The messages of many runs, with each sentence once. Sentences that differ only in their numbers
 * count as one. */
#ifndef PINTLAB_RUNNER_ADVICE_H
#define PINTLAB_RUNNER_ADVICE_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

enum { PL_ADVICE_RUNS_NAMED = 8 };

struct pl_advice_sentence {
    const char *text; /* as the first run has it */
    size_t following; /* the sentences after it there */
    bool numbers_vary;
    size_t run_count;
    const char *runs[PL_ADVICE_RUNS_NAMED]; /* the labels of the first ones */
    uint64_t run_set;                       /* a hash of them all */
};

/* Starts zeroed. */
struct pl_advice {
    size_t count;
    struct pl_advice_sentence *sentences;
    struct pl_arena *arena;
};

/* Adds a run's message, which may be "". */
bool pl_advice_add(struct pl_advice *advice, const char *label, const char *message,
                   struct pl_error *error);

/* Logs a paragraph, beginning with `opening`, for each set of runs. As in one message, what
 * happened comes before the cures. `total` is the number of runs in the sweep: where it is 1, none
 * is named. */
void pl_advice_log(const struct pl_advice *advice, const char *opening, size_t total);

void pl_advice_free(struct pl_advice *advice);

#endif
