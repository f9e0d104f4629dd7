/* What a solve did beside its plain cycles: probes, damping, and a guess from coarser grids. */
#ifndef PINTLAB_COST_WORK_H
#define PINTLAB_COST_WORK_H

#include "mgrit/method.h"
#include "mgrit/system.h"

/* All zero is none. */
struct pl_work {
    size_t iterations, damping_traversals;
    double probe_steps;                    /* before and during the cycles */
    double probe_seconds, busiest_seconds; /* during them: of all intervals, and of the dearest */
    struct pl_work *guess;                 /* the solve that gave the guess, owned here; or NULL */

    /* Of such a solve. */
    struct pl_timeline timeline; /* one level if it was stepped */
    double size;                 /* the size of its states, relative to the next finer grid's */
    double setup_seconds;
};

void pl_work_clear(struct pl_work *work);

/* The fine steps of the probes and of the guess. A step on a coarser grid counts by its size. */
double pl_work_steps(const struct pl_work *work, const struct pl_method *method);

#endif
