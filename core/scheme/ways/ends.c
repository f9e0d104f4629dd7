/* A step that is circulant but for its rows at the inflow and outflow ends. A source is left to the
 * way by stages, since each stage then needs boundary values of its own. */
#include "scheme/ways/way.h"

#include "scheme/differences.h"
#include "scheme/inflow/inflow.h"

static bool applies(const struct pl_step_request *step)
{
    return step->phi != NULL && step->problem->boundary == PL_BOUNDARY_INFLOW &&
           step->problem->source == NULL;
}

static struct pl_stepper *make(const struct pl_step_request *step, struct pl_error *error)
{
    if (step->is_forced) {
        return pl_inflow_stepper(step->linear, step->stride, error);
    }
    const size_t order = step->method != NULL ? step->method->order : step->plugin->order;
    return pl_bounded_stepper(step->phi, step->problem, pl_extrapolation_nodes(order), step->space,
                              error);
}

const struct pl_way pl_way_ends = {applies, make};
