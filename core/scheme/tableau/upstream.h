/* The ghost values that each Runge-Kutta stage reads upstream of the inflow end.
 *
 * A stage is not the solution at its time, and giving it the inflow's value would lower the order
 * to 2. So the solution at a few nodes upstream is found from the characteristics, and the stage
 * equations are solved for the polynomial through them, which needs no boundary value.
 *
 * That takes the speed and the source a few cells beyond the end. Where they are not finite there,
 * or the grid does not resolve them, every ghost takes the inflow's value at the stage's time. */
#ifndef PINTLAB_SCHEME_TABLEAU_UPSTREAM_H
#define PINTLAB_SCHEME_TABLEAU_UPSTREAM_H

#include "scheme/tableau/semidiscrete.h"

/* It borrows all of these. */
struct pl_upstream {
    const struct pl_semidiscrete *equation;
    const struct pintlab_tableau *tableau;
    struct pl_coefficient *speed, *source; /* `source` may be NULL */
    struct pl_expression *inflow;
};

/* For the step of dt from t, whose stages are at `times`: equation->ghosts values for each stage.
 */
bool pl_upstream_ghosts(const struct pl_upstream *upstream, double t, double dt,
                        const double *times, double *ghosts, struct pl_error *error);

#endif
