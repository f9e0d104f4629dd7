/* Schemes that give Phi_E and Phi_I directly, by the callback `phi`. If the plugin leaves out
 * reaction, Phi_E is multiplied by exp(-reaction dt). */
#ifndef PINTLAB_SCHEME_DIRECT_H
#define PINTLAB_SCHEME_DIRECT_H

#include "problem/problem.h"

/* One step of stride dt. */
bool pl_direct_operator(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                        size_t stride, struct pl_operator *result, struct pl_error *error);

/* The stencils of a step of any length, for a positive speed, in an open context. Allocates
 * nothing. */
bool pl_direct_stencils(struct pl_context *context, const struct pl_problem *problem, double dt,
                        struct pintlab_stencil *phi_e, struct pintlab_stencil *phi_i,
                        struct pl_error *error);

#endif
