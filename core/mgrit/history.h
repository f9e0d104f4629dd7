/* How a solve went: its residuals, and why it ended. */
#ifndef PINTLAB_MGRIT_HISTORY_H
#define PINTLAB_MGRIT_HISTORY_H

#include "mgrit/method.h"

#include <stdbool.h>

enum pl_outcome { PL_ITERATING, PL_CONVERGED, PL_MAX_ITERATIONS, PL_DIVERGED };

/* A residual that is this many times the first, or not finite, has diverged. */
#define PL_DIVERGED_RATIO 1e100

/* What keeps a residual from falling to its goal. Either ends a solve, unless `tolerance` is 0. */
enum pl_floor {
    PL_FLOOR_NONE,
    PL_FLOOR_ROUNDING, /* it is the rounding of the steps; that counts as converged */
    PL_FLOOR_AMPLIFIED /* it is more, though the cycles would be exact but for rounding */
};

/* What a solve whose Psi follows the iterate has taken back of its cycles. */
struct pl_damping {
    size_t cycles;     /* that made the residual worse */
    size_t failures;   /* of these, the ones after which a step failed or overflowed */
    size_t traversals; /* of level 0, to measure the damped iterates */
};

struct pl_history {
    enum pl_outcome outcome;
    size_t iterations;
    const double *residuals; /* iterations + 1 of them; the first is the guess's */
    enum pl_floor floor;
    double goal;         /* the residual, or the jump, that the tolerances ask for */
    double exact_cycles; /* after which any Psi is exact; INFINITY if there is no such number */
    struct pl_damping damping;
    const double *jumps; /* with PL_STOP_JUMP: each cycle's change of the C-points, after a NaN */
};

/* The goal, given the residuals of the guess and of the zero guess: one that is worse than zero
 * must not loosen the tolerance. For the random guess, both are its own, as in the paper. */
double pl_goal(const struct pl_method *method, double guess_residual, double zero_residual);

/* For an initial-value problem with so many intervals and this relaxation on level 0. */
double pl_exact_cycles(size_t intervals, struct pl_relaxation relaxation);

#endif
