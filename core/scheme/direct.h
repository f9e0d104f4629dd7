/* Schemes that give Phi_E and Phi_I directly. */
#ifndef PINTLAB_SCHEME_DIRECT_H
#define PINTLAB_SCHEME_DIRECT_H

#include "scheme/problem.h"

/* One step of stride dt. Reaction that the plugin leaves out enters as its exact factor. */
bool pl_direct_operator(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                        size_t stride, struct pl_operator *result, struct pl_error *error);

#endif
