/* The ways to take a step of a scheme. ways.c lists them, and the first that applies is taken. */
#ifndef PINTLAB_SCHEME_WAYS_WAY_H
#define PINTLAB_SCHEME_WAYS_WAY_H

#include "problem/coefficient.h"
#include "scheme/stepping/stepping.h"
#include "scheme/tableau/runge_kutta.h"

/* The step to be taken. Its stepper may borrow all that this points to, except `phi` and `space`.
 */
struct pl_step_request {
    const struct pintlab_plugin *plugin;
    const struct pl_problem *problem;
    const struct pl_runge_kutta *method; /* NULL unless the scheme is a tableau and a stencil */
    const struct pl_stepping *stepping;  /* NULL unless the plugin has a step of its own */
    const struct pl_operator *phi;       /* the step on the periodic grid, if circulant; or NULL */
    const struct pl_space *space;
    size_t level;
    size_t stride;  /* the number of fine steps that it spans */
    bool is_forced; /* it must add the problem's source or inflow */
    /* For the maker of a forced step: the stepper of the same step without source and inflow. The
     * maker owns it, even if it fails. */
    struct pl_stepper *linear;
};

/* The traits of a linear or affine step on the periodic grid. They take over `linear`. */
static inline struct pl_traits pl_step_traits(const struct pl_step_request *step)
{
    return (struct pl_traits){.linearity = step->is_forced ? PL_AFFINE : PL_LINEAR,
                              .autonomous = pl_problem_is_autonomous(step->problem),
                              .linear_part = step->linear};
}

struct pl_way {
    bool (*applies)(const struct pl_step_request *step);
    struct pl_stepper *(*make)(const struct pl_step_request *step, struct pl_error *error);
};

/* The stepper of the first way that applies, with `phi` as its trait `circulant`. */
struct pl_stepper *pl_way_stepper(const struct pl_step_request *step, struct pl_error *error);

#endif
