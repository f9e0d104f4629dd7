#ifndef PINTLAB_ANALYSIS_BIDIAGONAL_H
#define PINTLAB_ANALYSIS_BIDIAGONAL_H

/* 1 / sigma_min of the n x n matrix with 1 on its diagonal and -a <= 0 below it; 0 for n = 0.
 * The cost does not depend on n. */
double pl_bidiagonal_inverse_norm(double a, double n);

#endif
