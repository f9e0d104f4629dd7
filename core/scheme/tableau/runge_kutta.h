/* The method of lines: a tableau applied to u' = (Z / dt) u, where Z is a stencil. */
#ifndef PINTLAB_SCHEME_TABLEAU_RUNGE_KUTTA_H
#define PINTLAB_SCHEME_TABLEAU_RUNGE_KUTTA_H

#include "problem/problem.h"

struct pl_runge_kutta {
    struct pintlab_tableau tableau;
    struct pintlab_stencil derivative;
    struct pl_rational r;
    size_t order; /* the stencil's, or the declared one if higher: at least the scheme's */
};

/* R(z). Coefficients that are zero but for rounding become zero: they would widen Phi. */
struct pl_rational pl_stability_function(const struct pintlab_tableau *tableau);

enum { PL_HIGHEST_ORDER = 10 };
#define PL_ORDER_TOLERANCE 1e-8

struct pl_tableau_order {
    size_t order;       /* PL_HIGHEST_ORDER stands for that or more */
    size_t conditions;  /* the number that this order needs */
    char obstacle[192]; /* the first condition that fails, in words */
};

/* By Butcher's conditions, each to a relative tolerance. */
bool pl_tableau_order(const struct pintlab_tableau *tableau, double tolerance,
                      struct pl_tableau_order *result, struct pl_error *error);

/* Of a scheme of the form PL_FORM_TABLEAU, with the problem's options. */
bool pl_runge_kutta_describe(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                             struct pl_runge_kutta *method, struct pl_error *error);

bool pl_runge_kutta_operator(const struct pl_runge_kutta *method, const struct pl_problem *problem,
                             size_t stride, struct pl_operator *result, struct pl_error *error);

/* The time of each stage of the step from point n, on a level whose steps span `stride` fine ones.
 * A stage at the step's end has the bits of the next step's start. */
void pl_stage_times(const struct pintlab_tableau *tableau, const struct pl_problem *problem,
                    size_t stride, size_t n, double *times);

#endif
