/* What is solved: u^n = Phi(u^{n-1}) for n = 1 ... nt, with a stepper for each level. */
#ifndef PINTLAB_MGRIT_SYSTEM_H
#define PINTLAB_MGRIT_SYSTEM_H

#include "mgrit/timeline.h"
#include "stepper/stepper.h"

struct pl_mgrit;

/* The same problem with fewer time steps, and if its states are on the grid, fewer points. */
struct pl_coarser_problem {
    const struct pl_stepper *phi;
    const double *initial; /* in the natural layout */
    size_t nt;
    bool has_ends;                 /* or else the grid is periodic */
    const struct pl_mgrit *solved; /* on the same ranks; NULL if it is to be stepped */
};

/* The solver borrows all that this points to. */
struct pl_system {
    struct pl_timeline timeline;
    /* One stepper for each level. A level has the finer level's space, unless its stepper has a
     * transfer. With a transfer, its states are at most as long as the finer level's, and the
     * problem must not be periodic. */
    const struct pl_stepper *steppers[PL_MAX_LEVELS];
    const double
        *initial; /* the values at time point 0, in the natural layout; unused if periodic */
    /* Makes the problem time-periodic; for nt >= m. One step of it applies (I - M)^-1, where M is
     * the derivative of the way once around: all the steps of the coarsest level, then on each
     * finer level l the steps[l] % m[l] that are left over. */
    const struct pl_stepper *periodic_solve;
    const double *periodic_start; /* the state at which M is taken; NULL for zero */
    /* With `guess: plugin` or `guess: file`: a stepper whose step onto a time point of level 0
     * gives the guess there, whatever state it starts from. */
    const struct pl_stepper *guess;
    const struct pl_coarser_problem *coarser_problem; /* for guess: coarse-grid, while it is made */
};

/* The initial value as a state of this level. NULL if the level has the finest level's space. */
static inline const double *pl_system_coarse_start(const struct pl_system *system, size_t level)
{
    while (level > 0 && system->steppers[level]->traits.transfer == NULL) {
        level--;
    }
    return level > 0 ? system->steppers[level]->traits.transfer->start : NULL;
}

/* Whether the coarse level with this stepper solves for the error. If not, it takes the full
 * approximation scheme, which for a linear stepper would give the same iterates at more cost. */
static inline bool pl_solves_for_error(const struct pl_stepper *coarse)
{
    return coarse->traits.linearity == PL_LINEAR;
}

#endif
