/* The method of lines for a speed that may vary: u' = L(t) u + the source. With D+ the scheme's
 * stencil over dx, D- its mirror image, and alpha the largest |a| on the grid,
 *
 *   advective      L u = -max(a, 0) D+ u - min(a, 0) D- u
 *   conservative   L u = -D+ ((a + alpha) u / 2) - D- ((a - alpha) u / 2)
 *
 * plus the terms of diffusion and reaction. With inflow, L has the values beyond the outflow end
 * extrapolated, and leaves out the ghosts: the values from the inflow end upstream. */
#ifndef PINTLAB_SCHEME_TABLEAU_SEMIDISCRETE_H
#define PINTLAB_SCHEME_TABLEAU_SEMIDISCRETE_H

#include "operator/varying/matrix.h"
#include "problem/coefficient.h"
#include "scheme/tableau/runge_kutta.h"

struct pl_semidiscrete {
    const struct pl_problem *problem;
    struct pl_matrix pattern; /* L, without its weights */
    bool conservative;
    double *plus, *minus, *rest; /* -D+, -D- and the other terms, on the offsets of L */
    int direction;               /* as pl_flow_direction gives it; 0 on the periodic grid */
    size_t ghosts, nodes;        /* that the stencils reach; and of the extrapolation */
};

/* Free it even where this fails. */
bool pl_semidiscrete_make(const struct pl_runge_kutta *method, const struct pl_problem *problem,
                          const struct pl_space *space, struct pl_semidiscrete *equation,
                          struct pl_error *error);
void pl_semidiscrete_free(struct pl_semidiscrete *equation);

/* L at one time, in a block that is released with free(): its entries, then the ghosts' weights. */
double *pl_semidiscrete_matrix_create(const struct pl_semidiscrete *equation,
                                      struct pl_error *error);

/* `scratch` holds pl_semidiscrete_scratch doubles. Fails as pl_coefficient_sample and pl_flow_check
 * do.
 */
size_t pl_semidiscrete_scratch(const struct pl_semidiscrete *equation);
bool pl_semidiscrete_fill(const struct pl_semidiscrete *equation, struct pl_coefficient *speed,
                          double t, double *matrix, double *scratch, struct pl_error *error);

/* Adds the ghosts' terms of u' to a state. Ghost g lies g cells upstream of the inflow end. */
void pl_semidiscrete_add_ghosts(const struct pl_semidiscrete *equation, const double *matrix,
                                const double *ghosts, double *state);

#endif
