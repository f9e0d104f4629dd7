/* A circulant step on the periodic grid. */
#include "scheme/ways/way.h"

#include "operator/circulant/circulant.h"

static bool applies(const struct pl_step_request *step)
{
    return step->phi != NULL && step->problem->boundary == PL_BOUNDARY_PERIODIC && !step->is_forced;
}

static struct pl_stepper *make(const struct pl_step_request *step, struct pl_error *error)
{
    return pl_circulant_stepper(step->phi, step->space, error);
}

const struct pl_way pl_way_circulant = {applies, make};
