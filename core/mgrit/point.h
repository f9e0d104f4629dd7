/* What is done at one time point: stepping onto it, and the algebra that follows. */
#ifndef PINTLAB_MGRIT_POINT_H
#define PINTLAB_MGRIT_POINT_H

#include "mgrit/level.h"

/* A stepper's `advance`, with the thread's workspace number `work`. A failure is left in the
 * thread. */
void pl_advance(struct pl_thread *thread, const struct pl_stepper *stepper, size_t work,
                size_t first, size_t count, const double *from, double *to);

/* The level's stepper alone, without g. */
void pl_step(const struct pl_level *level, size_t first, size_t count, const double *from,
             double *to);

/* |x - y|^2 times the square of the thread's scale. */
double pl_scaled_square(const struct pl_level *level, const double *x, const double *y);

/* pl_step and then the algebra, in one pass where the stepper can. The distance is scaled. */
double pl_step_fused(const struct pl_level *level, size_t first, size_t count, const double *from,
                     struct pl_fused fused, double *to);

typedef void pl_c_point_action(struct pl_level *level, size_t i);
typedef void pl_point_action(struct pl_level *level, size_t n, const double *x);

/* The actions that a traversal fuses with its steps. */
pl_c_point_action pl_subtract_iterate; /* w -= u */
pl_c_point_action pl_measure_c_point;  /* the square of w - u, on level 0 */
pl_point_action pl_add_to_finer;       /* the finer level's u += x, where they have one space */

#endif
