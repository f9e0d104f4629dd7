/* A power of a matrix on a line, by squaring. The bits do not depend on the threads. */
#ifndef PINTLAB_OPERATOR_VARYING_POWER_H
#define PINTLAB_OPERATOR_VARYING_POWER_H

#include "operator/varying/matrix.h"

/* It starts as all zero. */
struct pl_power {
    struct pl_matrix rows;
    double *pages; /* of their weights */
    size_t length; /* of `pages`, in doubles */
};

void pl_power_free(struct pl_power *power);

/* What a row of M^count may miss, if one of M^m may miss `tolerance`. */
double pl_power_tolerance(double tolerance, size_t m, size_t count);

/* M^m for m >= 2, where M has PL_WINDOWS and one component. Leaves `power` all zero if its rows
 * outgrow the grid or come near overflow. */
bool pl_power_make(const struct pl_matrix *matrix, size_t m, double tolerance, size_t threads,
                   struct pl_power *power, struct pl_error *error);

#endif
