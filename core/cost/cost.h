/* The cost model of doc/performance.md: the time of a solve on any number of cores. */
#ifndef PINTLAB_COST_COST_H
#define PINTLAB_COST_COST_H

#include "cost/work.h"

/* Seconds, on one thread. */
struct pl_costs {
    double step[PL_MAX_LEVELS]; /* one step on each level */
    double algebra;             /* adding or comparing two states */
    double guess;               /* drawing a random state */
    double latency;             /* of a message; not measured, and 0 within a node */
    double transfer;            /* getting a state to the next core: a copy, within a node */
    double serial_setup;        /* the part of the set-up that more cores do not shorten */
    double parallel_setup;      /* and the part that they share */
    const struct pl_work *work; /* what the solve did beside its plain cycles; or NULL */
};

/* Times a few steps of each level, again and again for about that many seconds. Leaves the set-up
 * at zero. */
bool pl_costs_measure(const struct pl_system *system, double seconds, struct pl_costs *costs,
                      struct pl_error *error);

/* The seconds of the set-up and a solve of that many cycles. */
double pl_model_seconds(const struct pl_system *system, const struct pl_method *method,
                        const struct pl_costs *costs, size_t iterations, size_t cores);

/* The fewest cores on which the set-up and the solve together are as fast as sequential stepping;
 * INFINITY if no number is enough. */
double pl_break_even_cores(const struct pl_system *system, const struct pl_method *method,
                           const struct pl_costs *costs, size_t iterations);

#endif
