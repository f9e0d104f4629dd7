/* One Runge-Kutta step for u' = L(t) u + f(t), with any tableau. The slopes solve
 *
 *   K_i = L_i (u + dt sum over j of a_ij K_j) + f_i,
 *
 * and the next state is u + dt sum of b_i K_i. One object serves one thread. */
#ifndef PINTLAB_SCHEME_TABLEAU_STAGES_H
#define PINTLAB_SCHEME_TABLEAU_STAGES_H

#include "operator/varying/matrix.h"

#include <pintlab/plugin.h>

/* All that a step depends on, but for the state. */
struct pl_step_terms {
    double dt;
    double *matrices[PINTLAB_MAX_STAGES]; /* the entries of each L_i */
    double *forcings[PINTLAB_MAX_STAGES]; /* the states f_i; NULL for zero */
};

struct pl_stages;

/* Borrows the tableau and the pattern of L. */
struct pl_stages *pl_stages_create(const struct pintlab_tableau *tableau,
                                   const struct pl_matrix *pattern, struct pl_error *error);
void pl_stages_destroy(struct pl_stages *stages); /* takes NULL */

/* Prepares the implicit stages for this dt and these matrices. False as pl_lu_factor is. */
bool pl_stages_factor(struct pl_stages *stages, const struct pl_step_terms *terms);

/* Fails with the message for a step from time t whose stages cannot be factored. */
bool pl_stages_refuse(double t, double dt, struct pl_error *error);

/* `to` may be `from`. */
void pl_stages_step(struct pl_stages *stages, const struct pl_step_terms *terms, const double *from,
                    double *to);

#endif
