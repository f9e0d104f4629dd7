/* The step of a plugin that has the callback `step`. */
#include "scheme/ways/way.h"

static bool applies(const struct pl_step_request *step)
{
    return step->stepping != NULL;
}

static struct pl_stepper *make(const struct pl_step_request *step, struct pl_error *error)
{
    return pl_stepping_stepper(step->stepping, step->space, step->level, step->stride, error);
}

const struct pl_way pl_way_own_step = {applies, make};
