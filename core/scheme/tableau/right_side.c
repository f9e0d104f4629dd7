#include "scheme/tableau/right_side.h"

#include "base/minmax.h"
#include "scheme/differences.h"

#include <math.h>

/* D- has the weight -w_{-k} at the offset k, where D+ has w_k. */
static bool split(struct pl_right_side *side, struct pl_error *error)
{
    struct pl_stencil mirrored = {0};
    if (!pl_stencil_copy(&side->upwind, &mirrored, error)) {
        return false;
    }
    pl_stencil_mirror(&mirrored);
    const bool ok = pl_stencil_combine(0.5, &side->upwind, -0.5, &mirrored, &side->odd, error) &&
                    pl_stencil_combine(0.5, &side->upwind, 0.5, &mirrored, &side->even, error);
    pl_stencil_free(&mirrored);
    return ok;
}

bool pl_right_side_make(const struct pl_runge_kutta *method, const struct pl_problem *problem,
                        struct pl_right_side *side, struct pl_error *error)
{
    *side = (struct pl_right_side){.problem = problem};
    struct pintlab_stencil given = method->derivative;
    const struct pl_stencil upwind = pl_stencil_view(&given);
    if (!pl_stencil_copy(&upwind, &side->upwind, error) ||
        (problem->conservative && !split(side, error)) ||
        (problem->diffusion != 0 && !pl_second_derivative(method->order, &side->second, error))) {
        return false;
    }
    side->reach = pl_most(pl_stencil_reach_before(&upwind), pl_stencil_reach_after(&upwind));
    side->reach = pl_most(side->reach, pl_stencil_reach_before(&side->second));
    return true;
}

void pl_right_side_free(struct pl_right_side *side)
{
    pl_stencil_free(&side->upwind);
    pl_stencil_free(&side->odd);
    pl_stencil_free(&side->even);
    pl_stencil_free(&side->second);
}

static struct pl_stage_term term_of(enum pl_term_kind kind, const struct pl_stencil *stencil,
                                    ptrdiff_t stride, double factor, const double *velocity)
{
    return (struct pl_stage_term){
        kind,   stride,  stencil->shape.first[0], stencil->shape.count[0], stencil->weights,
        factor, velocity};
}

size_t pl_right_side_terms(const struct pl_right_side *side, size_t axis, ptrdiff_t stride,
                           struct pl_scaled_table velocity, double factor,
                           struct pl_stage_term terms[PL_TERMS_PER_AXIS])
{
    const struct pl_problem *problem = side->problem;
    const double spacing = problem->grid.axes[axis].spacing;
    const double scale = -factor / spacing;
    size_t count = 0;
    if (problem->conservative && velocity.table != NULL) {
        /* -D+ ((a + alpha) u / 2) - D- ((a - alpha) u / 2) = -odd (a u) - alpha even u */
        const double alpha = velocity.peak * fabs(velocity.number);
        terms[count++] =
            term_of(PL_TERM_FLUX, &side->odd, stride, scale * velocity.number, velocity.table);
        terms[count++] = term_of(PL_TERM_PLAIN, &side->even, stride, scale * alpha, NULL);
    } else if (velocity.number != 0) {
        terms[count++] = term_of(velocity.table != NULL ? PL_TERM_UPWIND : PL_TERM_PLAIN,
                                 &side->upwind, velocity.number < 0 ? -stride : stride,
                                 scale * fabs(velocity.number), velocity.table);
    }
    if (problem->diffusion != 0) {
        terms[count++] = term_of(PL_TERM_PLAIN, &side->second, stride,
                                 factor * problem->diffusion / (spacing * spacing), NULL);
    }
    return count;
}
