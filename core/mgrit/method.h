/* How a system is solved: the cycle, its relaxation, the guess and the tolerances. */
#ifndef PINTLAB_MGRIT_METHOD_H
#define PINTLAB_MGRIT_METHOD_H

#include "base/minmax.h"
#include "mgrit/timeline.h"

#include <stdint.h>

struct pl_relaxation {
    size_t c_relaxations; /* 0 for F, 1 for FCF, 2 for FCFCF */
    double weight;        /* of each C-relaxation */
};

enum pl_cycle { PL_CYCLE_V, PL_CYCLE_F };
enum pl_guess {
    PL_GUESS_RANDOM,
    PL_GUESS_ZERO,
    PL_GUESS_NESTED,
    PL_GUESS_SEQUENTIAL,
    PL_GUESS_PLUGIN,
    PL_GUESS_FILE,
    PL_GUESS_COARSE_GRID
};
enum pl_stop { PL_STOP_RESIDUAL, PL_STOP_JUMP }; /* what the tolerances apply to */

struct pl_method {
    size_t relaxation_count;                         /* at least 1; the last one repeats */
    struct pl_relaxation relaxations[PL_MAX_LEVELS]; /* read with pl_method_relaxation */
    enum pl_cycle cycle;
    enum pl_guess guess;
    uint64_t seed;
    double tolerance, absolute_tolerance;
    size_t max_iterations;
    size_t threads; /* 0 for OpenMP's default */
    enum pl_stop stop;
};

static inline struct pl_relaxation pl_method_relaxation(const struct pl_method *method,
                                                        size_t level)
{
    return method->relaxations[pl_least(level, method->relaxation_count - 1)];
}

#endif
