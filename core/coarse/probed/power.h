/* The matrix of many steps of an autonomous stepper, by squaring that of one.
 *
 * Combs take w m steps to learn rows of w points, which is as much as the whole run once m is
 * large. Squaring takes w^2 multiply-adds a row. The bits do not depend on the threads. */
#ifndef PINTLAB_COARSE_PROBED_POWER_H
#define PINTLAB_COARSE_PROBED_POWER_H

#include "coarse/probed/combs.h"

/* Holds the rows that squaring makes. It starts as all zero. */
struct pl_power {
    struct pl_rows rows;
    double *pages; /* of their weights */
    size_t length; /* of `pages`, in doubles */
};

void pl_power_free(struct pl_power *power);

/* As pl_combs_probe, which it leaves all to unless squaring pays, for the combs' stepper and
 * threads. The rows last until the next probe, or until `power` is freed. */
struct pl_rows *pl_power_probe(struct pl_power *power, struct pl_combs *combs,
                               const struct pl_stepper *stepper, size_t threads,
                               const struct pl_probe *probe, struct pl_error *error);

#endif
