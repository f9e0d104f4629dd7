/* The right-hand side of semidiscrete.h on a periodic grid, as input for the kernel `stage`. */
#ifndef PINTLAB_SCHEME_TABLEAU_RIGHT_SIDE_H
#define PINTLAB_SCHEME_TABLEAU_RIGHT_SIDE_H

#include "operator/kernels/kernels.h"
#include "problem/samples.h"
#include "scheme/tableau/runge_kutta.h"

enum { PL_TERMS_PER_AXIS = 3 };

/* The stencils, for a spacing of 1. Those that the problem does not need are empty. */
struct pl_right_side {
    const struct pl_problem *problem;
    struct pl_stencil upwind;    /* D+ */
    struct pl_stencil odd, even; /* (D+ + D-) / 2 and (D+ - D-) / 2, for the conservative form */
    struct pl_stencil second;    /* of diffusion */
    size_t reach;                /* the farthest that any of them reads, to either side */
};

/* Free it even where this fails. */
bool pl_right_side_make(const struct pl_runge_kutta *method, const struct pl_problem *problem,
                        struct pl_right_side *side, struct pl_error *error);
void pl_right_side_free(struct pl_right_side *side);

/* Writes `factor` times the terms of advection and diffusion along one axis, and returns their
 * count. `stride` is that axis's in the stage's arrays. The velocity needs its peak only in the
 * conservative form. */
size_t pl_right_side_terms(const struct pl_right_side *side, size_t axis, ptrdiff_t stride,
                           struct pl_scaled_table velocity, double factor,
                           struct pl_stage_term terms[PL_TERMS_PER_AXIS]);

#endif
