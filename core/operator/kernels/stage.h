/* What the kernel `stage` adds up: the right-hand side of one explicit Runge-Kutta stage.
 *
 * The kernel knows no grid. An axis is a stride, which is the distance in memory between a point
 * and its neighbour along that axis. So the arrays need margins that the stencils can read. */
#ifndef PINTLAB_OPERATOR_KERNELS_STAGE_H
#define PINTLAB_OPERATOR_KERNELS_STAGE_H

#include <stddef.h>

struct pl_multiple;

/* A term's value at j is `factor` times the sum below, over the stencil's offsets k with weights
 * w_k. Here u is the stage's input, a the term's velocity, and s its stride. */
enum pl_term_kind {
    PL_TERM_PLAIN,  /* w_k u[j + k s] */
    PL_TERM_UPWIND, /* w_k |a[j]| u[j + k s], or the same with u[j - k s] where a[j] < 0 */
    PL_TERM_FLUX    /* w_k a[j + k s] u[j + k s] */
};

struct pl_stage_term {
    enum pl_term_kind kind;
    ptrdiff_t stride; /* a negative one mirrors the stencil */
    ptrdiff_t first;  /* the offset of weights[0] */
    size_t count;
    const double *weights;
    double factor;
    const double *velocity; /* not used by a plain term */
};

/* Its value at j is the constant, plus each multiple's factor times rows[j], plus the terms. No
 * array needs to be aligned. */
struct pl_stage {
    const double *in;
    double constant;
    const struct pl_multiple *multiples;
    size_t multiple_count;
    const struct pl_stage_term *terms;
    size_t term_count;
};

#endif
