/* Steps that a kernel takes in passes over the state, several in each. */
#ifndef PINTLAB_OPERATOR_KERNELS_PASSES_H
#define PINTLAB_OPERATOR_KERNELS_PASSES_H

#include "operator/kernels/row_stencil.h"

/* The start of such a stepper's struct. Its workspace is a state, and then a pass's `buffer`. */
struct pl_passes {
    struct pl_stepper base;
    struct pl_row_stencil rows;
    size_t depth; /* the most steps in one pass */
    void (*pass)(const struct pl_passes *self, size_t steps, const double *from,
                 struct pl_output to, double *buffer);
};

/* Its methods `advance` and `advance_fused`. */
bool pl_passes_advance(const struct pl_stepper *stepper, void *work, size_t first, size_t count,
                       const double *from, double *to, struct pl_error *error);
double pl_passes_advance_fused(const struct pl_stepper *stepper, void *work, size_t count,
                               const double *from, struct pl_fused fused, double *to);

#endif
