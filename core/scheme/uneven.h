#ifndef PINTLAB_SCHEME_UNEVEN_H
#define PINTLAB_SCHEME_UNEVEN_H

#include "problem/problem.h"
#include "stepper/stepper.h"

/* For a plugin of the form PL_FORM_PHI, on a problem with `times`. Borrows both. */
struct pl_stepper *pl_uneven_stepper(const struct pintlab_plugin *plugin,
                                     const struct pl_problem *problem, const struct pl_space *space,
                                     size_t stride, bool with_inflow, struct pl_error *error);

#endif
