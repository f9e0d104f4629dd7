/* A plugin with a step of its own, applied to a problem. */
#ifndef PINTLAB_SCHEME_STEPPING_STEPPING_H
#define PINTLAB_SCHEME_STEPPING_STEPPING_H

#include "problem/problem.h"
#include "stepper/stepper.h"

/* Borrows the plugin and the problem, as do its steppers. */
struct pl_stepping {
    const struct pintlab_plugin *plugin;
    const struct pl_problem *problem;
    size_t points;
    struct pl_grid grid; /* of its states */
};

/* Asks the plugin for the size of its states, and checks that they have an initial value. */
bool pl_stepping_make(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                      struct pl_stepping *result, struct pl_error *error);

/* What its flags claim. */
struct pl_traits pl_stepping_traits(const struct pl_stepping *stepping);

/* Steps of stride dt, in a space of `points` values. */
struct pl_stepper *pl_stepping_stepper(const struct pl_stepping *stepping,
                                       const struct pl_space *space, size_t level, size_t stride,
                                       struct pl_error *error);

/* Its step onto a time point of the fine level gives the plugin's guess there. */
struct pl_stepper *pl_stepping_guesser(const struct pl_stepping *stepping,
                                       const struct pl_space *space, struct pl_error *error);

/* In a context that is set up. */
bool pl_stepping_guess(const struct pl_stepping *stepping, struct pl_context *context, double t,
                       double *values, struct pl_error *error);

bool pl_stepping_initial(const struct pl_stepping *stepping, double *values,
                         struct pl_error *error);
bool pl_stepping_exact(const struct pl_stepping *stepping, double t, double *values, bool *known,
                       struct pl_error *error);

/* For a linear, shift-invariant plugin: its step of stride dt as an explicit stencil. */
bool pl_impulse_operator(const struct pl_stepping *stepping, size_t stride,
                         struct pl_operator *result, struct pl_error *error);

#endif
