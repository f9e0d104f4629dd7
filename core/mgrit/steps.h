/* The steps of the cycle. F-points are not stored, so a step that needs them F-relaxes first. */
#ifndef PINTLAB_MGRIT_STEPS_H
#define PINTLAB_MGRIT_STEPS_H

#include "mgrit/level.h"

/* F-relaxation, then C-relaxation: u += weight (w - u). */
void pl_fc_relax(struct pl_level *level);

/* F-relaxation, then the coarser level's problem and guess, from the residual w - u. */
void pl_restrict(struct pl_level *level);

/* Gives the coarser level the problem itself to solve, for a nested guess. The C-points must be
 * zero. */
void pl_restrict_problem(struct pl_level *level);

/* Corrects the C-points with the coarser level's iterate. */
void pl_correct(struct pl_level *level);

/* Solves the coarser level, which is the coarsest, and corrects the C-points as it goes. */
void pl_solve_and_correct(struct pl_level *level);

/* On level 0: F-relaxation, then the squared residuals. */
void pl_measure_residual(struct pl_level *level);

/* The same, with other threads' help as for pl_f_relax_shared. */
void pl_measure_residual_shared(struct pl_level *level);

/* On level 0: the squared norms of the C-points. */
void pl_measure_iterate(struct pl_level *level);

/* Passes for `stop: jump`: one saves a copy of the C-points, and the other measures their squared
 * distances from that copy. */
void pl_keep_iterate(struct pl_level *level);
void pl_measure_jump(struct pl_level *level);

/* On the only level: sequential stepping, which leaves no residual. */
void pl_solve_alone(struct pl_level *level);

#endif
