/* Whether |R(z)| > 1, decided with full relative precision however small z is. There |R| is so near
 * 1 that evaluating R would hide weak growth, and weak damping, in rounding. */
#ifndef PINTLAB_SCHEME_TABLEAU_GROWTH_H
#define PINTLAB_SCHEME_TABLEAU_GROWTH_H

#include "operator/circulant/stencil.h"

struct pl_growth {
    struct pl_rational r;
    size_t count;
    double on_axis[PL_MAX_DEGREE + 1]; /* |P(iy)|^2 - |Q(iy)|^2, by the powers of y^2 */
};

struct pl_growth pl_growth_make(const struct pl_rational *r);

/* At z = x + iy. */
bool pl_growth_at(const struct pl_growth *growth, double x, double y);

#endif
