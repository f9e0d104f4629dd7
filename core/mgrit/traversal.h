/* Time stepping across a slab. Each traversal takes one state from the slab on the left and gives
 * one to the slab on the right. */
#ifndef PINTLAB_MGRIT_TRAVERSAL_H
#define PINTLAB_MGRIT_TRAVERSAL_H

#include "mgrit/point.h"

/* F-relaxation, and one step more onto each C-point, into w. Skips the stepping if w is current.
 * `then`, unless NULL, acts on each C-point while that is still in the cache. */
void pl_f_relax(struct pl_level *level, pl_c_point_action *then);

/* pl_f_relax on level 0, which other threads may share. Use it once in a solve, as the last step of
 * a pass. A thread that has finished calls pl_f_relax_help, which waits until the relaxation has
 * begun and takes over some of its intervals. */
void pl_f_relax_shared(struct pl_level *level, pl_c_point_action *then);
void pl_f_relax_help(struct pl_thread *thread, struct pl_level *other, pl_c_point_action *then);

/* F-relaxation that hands `visit` every time point. Without C-points, it solves the level. */
void pl_f_relax_visiting(struct pl_level *level, pl_point_action *visit);

/* Sequential stepping of an initial-value problem, which sets the iterate at the C-points. */
void pl_step_through(struct pl_level *level);

/* Hands `visit` each C-point i with the iterate at the C-point before it, as a state of the coarser
 * level. On a periodic axis it leaves the one at time 0 as the thread's `periodic_start`. */
void pl_visit_predecessors(struct pl_level *level, pl_point_action *visit);

/* Call before solving a level: on a time-periodic problem, finds its time point 0. */
void pl_find_periodic_start(struct pl_level *level);

#endif
