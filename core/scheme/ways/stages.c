/* A Runge-Kutta step by its stages, which can take any speed, source and length of step. */
#include "scheme/ways/way.h"

#include "scheme/tableau/stagewise.h"

static bool applies(const struct pl_step_request *step)
{
    return step->method != NULL;
}

static struct pl_stepper *make(const struct pl_step_request *step, struct pl_error *error)
{
    return step->is_forced
               ? pl_stagewise_affine(step->method, step->problem, step->linear, step->stride, error)
               : pl_stagewise_linear(step->method, step->problem, step->space, step->stride, error);
}

const struct pl_way pl_way_stages = {applies, make};
