/* Solves with a matrix of PL_DIAGONALS, on all lanes at once.
 *
 * M = B + C, where C holds the few entries that cross from one lane's segment of the grid to
 * another's, or wrap around. B falls into a band matrix for each lane, and these are factored side
 * by side. A small dense system gives the values that C reads, and then x = B^-1 (b - C x).
 *
 * The bands are not pivoted, which suits the matrix of an implicit step: its symmetric part is
 * positive definite, or nearly so. Each factorization is tried on a vector. */
#ifndef PINTLAB_OPERATOR_VARYING_LU_H
#define PINTLAB_OPERATOR_VARYING_LU_H

#include "operator/varying/matrix.h"

struct pl_lu; /* with its workspace, so it serves one thread */

/* Borrows the matrix, whose weights pl_lu_factor reads. */
struct pl_lu *pl_lu_create(const struct pl_matrix *matrix, struct pl_error *error);
void pl_lu_destroy(struct pl_lu *lu); /* takes NULL */

/* False if the matrix is singular, or its factors lose more than six digits. Allocates nothing. */
bool pl_lu_factor(struct pl_lu *lu);

/* x = M^-1 x */
void pl_lu_solve(struct pl_lu *lu, double *x);

#endif
