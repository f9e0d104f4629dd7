/* The time points of all levels. Level 0 is the finest. */
#ifndef PINTLAB_MGRIT_TIMELINE_H
#define PINTLAB_MGRIT_TIMELINE_H

#include <stddef.h>

enum { PL_MAX_LEVELS = 64, PL_ALL_LEVELS = 0 };

/* The keys m and levels. */
struct pl_coarsening {
    size_t levels;                 /* 1 ... PL_MAX_LEVELS, or PL_ALL_LEVELS */
    size_t factor_count;           /* at least 1; the last factor repeats */
    size_t factors[PL_MAX_LEVELS]; /* each at least 2 */
};

struct pl_timeline {
    size_t levels;
    size_t steps[PL_MAX_LEVELS];  /* steps[l + 1] = steps[l] / m[l], rounded down */
    size_t m[PL_MAX_LEVELS];      /* from level l to level l + 1; not set on the coarsest */
    size_t stride[PL_MAX_LEVELS]; /* fine steps in one step of level l */
};

/* PL_ALL_LEVELS coarsens while at least 2 intervals would remain. A number is cut down to the
 * levels that have a step, but never below 2: with nt < m, level 1 has no steps. */
struct pl_timeline pl_timeline_make(size_t nt, const struct pl_coarsening *coarsening);

#endif
