#ifndef PINTLAB_SCHEME_SUITABILITY_H
#define PINTLAB_SCHEME_SUITABILITY_H

#include "scheme/scheme.h"

/* Fails where the problem has a term or a boundary that the scheme would silently leave out, or an
 * expression that cannot be read. */
bool pl_scheme_suits(const struct pl_scheme *scheme, const struct pl_problem *problem,
                     struct pl_error *error);

#endif
