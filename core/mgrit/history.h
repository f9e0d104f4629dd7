/* How a solve went: its residuals, and why it ended. */
#ifndef PINTLAB_MGRIT_HISTORY_H
#define PINTLAB_MGRIT_HISTORY_H

#include "mgrit/method.h"

#include <stdbool.h>

enum pl_outcome { PL_ITERATING, PL_CONVERGED, PL_MAX_ITERATIONS, PL_DIVERGED };

/* A residual that is this many times the first, or not finite, has diverged. */
#define PL_DIVERGED_RATIO 1e100

/* Why a residual has stopped falling above its goal. Either kind of floor ends a solve, unless
 * `tolerance` is 0. */
enum pl_floor {
    PL_FLOOR_NONE,
    PL_FLOOR_ROUNDING, /* it is the rounding of the steps; that counts as converged */
    PL_FLOOR_AMPLIFIED /* it is more, though the cycles would be exact but for rounding */
};

/* Counts of the damping (see damping.h) in a solve whose Psi follows the iterate. */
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
    const double *jumps; /* with PL_STOP_JUMP: NaN, then each cycle's change of the C-points */
};

/* The residual at which a solve stops. The relative tolerance refers to the residual of the guess,
 * or to that of the zero guess if it is smaller, so that a bad guess does not loosen the tolerance.
 * For the random guess, pass its own residual twice, as in the paper. */
double pl_goal(const struct pl_method *method, double guess_residual, double zero_residual);

/* The number of cycles after which an initial-value problem is solved exactly, whatever Psi is.
 * `relaxation` is that of level 0. */
double pl_exact_cycles(size_t intervals, struct pl_relaxation relaxation);

#endif
