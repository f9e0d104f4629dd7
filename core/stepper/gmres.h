/* GMRES (Saad and Schultz, 1986) on the states of a space, from zero and without restarts. */
#ifndef PINTLAB_STEPPER_GMRES_H
#define PINTLAB_STEPPER_GMRES_H

#include "stepper/space.h"

enum { PL_GMRES_MOST_PRODUCTS = 200 }; /* it keeps a state for each */

/* A x, for an x of norm 1. */
typedef bool pl_product(void *context, const double *x, double *product, struct pl_error *error);

/* A workspace that borrows the space; released with free(). */
struct pl_gmres *pl_gmres_create(const struct pl_space *space, struct pl_error *error);

/* Lowers |b - A x| / |b| to the tolerance, or as far as the allowed number of products with A takes
 * it. `left` gets the ratio that remains. */
bool pl_gmres_solve(struct pl_gmres *gmres, pl_product *apply, void *context, double tolerance,
                    const double *b, double *x, double *left, struct pl_error *error);

/* The Euclidean norm, also where its square is out of range. */
double pl_state_norm(const struct pl_space *space, const double *state);

#endif
