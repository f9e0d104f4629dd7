/* A scheme applied to a problem: the source of steppers. It and its steppers borrow both. */
#ifndef PINTLAB_SCHEME_DISCRETIZATION_H
#define PINTLAB_SCHEME_DISCRETIZATION_H

#include "scheme/scheme.h"
#include "stepper/stepper.h"

struct pl_discretization;

/* Cheap, so that a whole sweep can be validated: checks that the two go together. */
struct pl_discretization *pl_discretization_create(const struct pl_scheme *scheme,
                                                   const struct pl_problem *problem,
                                                   struct pl_error *error);
void pl_discretization_destroy(struct pl_discretization *discretization); /* takes NULL */

const struct pl_scheme *pl_discretization_scheme(const struct pl_discretization *discretization);
const struct pl_problem *pl_discretization_problem(const struct pl_discretization *discretization);

/* The space of its states; a stepping plugin may have other than nx points. */
const struct pl_space *pl_discretization_space(const struct pl_discretization *discretization);

/* Whether both the scheme and the problem are circulant. Otherwise `reason` says why not. */
bool pl_discretization_is_circulant(const struct pl_discretization *discretization,
                                    struct pl_error *reason);

/* If they are, one step of stride dt on the periodic grid. */
bool pl_discretization_operator(const struct pl_discretization *discretization, size_t stride,
                                struct pl_operator *result, struct pl_error *error);

/* Those of its fine stepper, without making one: the pointers are NULL. */
struct pl_traits pl_discretization_traits(const struct pl_discretization *discretization);

/* Whether a stepper advances the solution, or an error, which sees no inflow and no source. */
enum pl_role { PL_ROLE_SOLUTION, PL_ROLE_ERROR };

/* The scheme's own step of stride dt, for the given level, in a space of as many points as
 * its own. */
struct pl_stepper *pl_discretization_stepper(const struct pl_discretization *discretization,
                                             const struct pl_space *space, size_t level,
                                             size_t stride, enum pl_role role,
                                             struct pl_error *error);

/* A stepper for a fitted operator in this space: circulant, or with inflow cut off at the ends. */
struct pl_stepper *pl_discretization_fitted_stepper(const struct pl_discretization *discretization,
                                                    const struct pl_operator *psi,
                                                    struct pl_error *error);

/* For a plugin with the callback `guess`: a stepper as pl_system's `guess` is. */
struct pl_stepper *pl_discretization_guess(const struct pl_discretization *discretization,
                                           struct pl_error *error);

/* Values in the natural layout. `known` says whether there is an exact solution. */
bool pl_discretization_initial(const struct pl_discretization *discretization, double *values,
                               struct pl_error *error);
bool pl_discretization_exact(const struct pl_discretization *discretization, double t,
                             size_t threads, double *values, bool *known, struct pl_error *error);

/* The initial value as a state of a space with as many points. */
bool pl_discretization_initial_state(const struct pl_discretization *discretization,
                                     const struct pl_space *space, double *state,
                                     struct pl_error *error);

#endif
