/* Whether a scheme can solve a problem. */
#ifndef PINTLAB_SCHEME_SUITABILITY_H
#define PINTLAB_SCHEME_SUITABILITY_H

#include "problem/problem.h"

/* Fails where the problem has a term or a boundary that the scheme would silently leave out, or an
 * expression that cannot be read. */
bool pl_plugin_suits(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                     struct pl_error *error);

#endif
