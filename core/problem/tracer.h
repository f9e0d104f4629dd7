/* Follows a block of characteristics back in time, to the start or to the inflow end, each with its
 * own adaptive steps. Where the velocity or the source is rough, the steps are kept too short to
 * pass over a pulse. One tracer serves one thread. */
#ifndef PINTLAB_PROBLEM_TRACER_H
#define PINTLAB_PROBLEM_TRACER_H

#include "problem/midpoint.h"
#include "problem/roughness.h"

struct pl_tracer {
    const struct pl_roughness *roughness;
    struct pl_transport transport; /* borrows its formulas */
    double start_time;
    double tolerance; /* of the estimated error of a step */
    int direction; /* 1 to stop at the lower end of a 1-D grid, -1 at its upper end, 0 at neither */
    double budget; /* the evaluations on a characteristic that are left, for all of them together */
    struct pl_midpoint *midpoint;
    double *scratch;
};

/* Allocates the last two members. Close the tracer even where this fails. */
bool pl_tracer_open(struct pl_tracer *tracer, struct pl_error *error);
void pl_tracer_close(struct pl_tracer *tracer);

/* The characteristics begin at the end time, at member 0 of their bundles. There are at most
 * PL_MAX_CHARACTERISTICS. False once the budget is spent. */
bool pl_tracer_follow(struct pl_tracer *tracer, struct pl_characteristic *const *block,
                      size_t count);

/* Replaces the position of each member of the bundle by the velocity there at time t. */
void pl_tracer_velocities(struct pl_tracer *tracer, double t, struct pl_bundle *bundle);

/* Whether the velocity at time t is smooth as far as `scale` times the neighbours' offsets. */
bool pl_tracer_is_smooth(struct pl_tracer *tracer, double t, const struct pl_bundle *bundle,
                         double scale);

/* How far downstream of the inflow end a characteristic is, and whether it has reached that end. */
double pl_tracer_distance(const struct pl_tracer *tracer, const struct pl_characteristic *c);
bool pl_tracer_has_entered(const struct pl_tracer *tracer, const struct pl_characteristic *c);

#endif
