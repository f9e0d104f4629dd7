/* Sequential stepping that keeps pace with a reading of the iterate, and how far the two differ. */
#ifndef PINTLAB_SOLVER_LOCKSTEP_H
#define PINTLAB_SOLVER_LOCKSTEP_H

#include "solver/object.h"

/* Each array has one entry for each value of a state. Only the leading rank fills them. */
struct pl_deviation {
    size_t count;
    double *errors; /* the largest difference at any time point that was compared */
    double *sizes;  /* the largest modulus of the sequential solution there */
    double *peak;   /* the sequential state with the largest value, and its time point */
    size_t peak_point;
    double *final_iterate, *final_sequential; /* at the last time point that was compared */
    double seconds;                           /* of the sequential steps alone */
};

/* Collective: compares the time points 0, stride, 2 stride, ... and `last`. The stride is 1 or a
 * multiple of m. Leaves `result` for pl_deviation_free, also after a failure. */
bool pl_solver_lockstep(struct pintlab_solver *solver, size_t stride, size_t last,
                        struct pl_deviation *result);
void pl_deviation_free(struct pl_deviation *deviation);

#endif
