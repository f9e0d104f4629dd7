/* One step back in time for each of a block of characteristics, by the extrapolated midpoint rule
 * of Gragg, Bulirsch and Stoer. Each has its own time and step, and its bits do not depend on the
 * others. */
#ifndef PINTLAB_PROBLEM_MIDPOINT_H
#define PINTLAB_PROBLEM_MIDPOINT_H

#include "problem/bundle.h"
#include "problem/velocity.h"

/* The extrapolation's order is twice its columns. */
enum { PL_MAX_COLUMNS = 6, PL_MAX_CHARACTERISTICS = 64 };

/* The terms of an equation without diffusion, until `end_time`. Threads may share them. */
struct pl_transport {
    struct pl_velocity velocity;
    struct pl_evaluator *source;      /* NULL for none */
    struct pl_evaluator *exponential; /* exp of its one variable */
    double gain_unit;                 /* the error of a smaller gain is taken relative to this */
    double reaction, end_time;
};

struct pl_characteristic {
    struct pl_bundle bundle;
    double t, h;        /* the next step goes from t to t - h */
    double gain;        /* what the source adds to u from t until the end time */
    double compression; /* the product of the bundle's volumes before each new placing */
    double slowest;     /* the least |a| at the start of a step */
    /* What pl_midpoint_try finds: */
    double moves[PL_MAX_DIMENSIONS][PL_MAX_MEMBERS], added_gain;
    double fastest[PL_MAX_DIMENSIONS]; /* the largest modulus of each component of the velocity */
    double error;                      /* estimated; infinite for a NaN */
};

/* One thread's arrays. Released with free(). */
struct pl_midpoint;
struct pl_midpoint *pl_midpoint_create(const struct pl_transport *transport,
                                       struct pl_error *error);

/* The bundles must have equally many members. */
void pl_midpoint_try(struct pl_midpoint *midpoint, struct pl_characteristic *const *block,
                     size_t count, size_t columns);

#endif
