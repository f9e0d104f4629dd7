#include "scheme/ways/way.h"

#include "base/memory.h"
#include "operator/circulant/circulant.h"

extern const struct pl_way pl_way_own_step, pl_way_uneven, pl_way_plane_tiles, pl_way_circulant,
    pl_way_modes, pl_way_ends, pl_way_responses, pl_way_tiles, pl_way_stages;

/* A way stands before the more general ones that also apply to its steps. */
static const struct pl_way *const ways[] = {
    &pl_way_own_step,    /* the plugin's callback `step` */
    &pl_way_uneven,      /* a plugin's Phi for each length of step */
    &pl_way_plane_tiles, /* in 2-D, any explicit tableau as pl_way_tiles takes it */
    &pl_way_circulant,   /* one stencil, recurrence or pair of FFTs */
    &pl_way_modes,       /* in 2-D, an implicit tableau mode by mode */
    &pl_way_ends,        /* the same, mended at the inflow and outflow ends */
    &pl_way_responses,   /* the linear part's step, plus stored responses to the source */
    &pl_way_tiles,       /* an explicit tableau's stages together, tile by tile */
    &pl_way_stages,      /* a tableau's stages, one by one */
};

struct pl_stepper *pl_way_stepper(const struct pl_step_request *step, struct pl_error *error)
{
    size_t i = 0;
    while (i < PL_COUNT(ways) && !ways[i]->applies(step)) {
        i++;
    }
    if (i == PL_COUNT(ways)) {
        pl_error_set(error, "scheme", "'%s' has no way to take a step of this problem",
                     step->plugin->name);
        return NULL;
    }
    struct pl_step_request whole = *step;
    if (step->is_forced) {
        struct pl_step_request unforced = *step;
        unforced.is_forced = false;
        whole.linear = pl_way_stepper(&unforced, error);
        if (whole.linear == NULL) {
            return NULL;
        }
    }
    struct pl_stepper *stepper = ways[i]->make(&whole, error);
    return stepper != NULL && stepper->traits.circulant == NULL && step->phi != NULL
               ? pl_stepper_with_circulant(stepper, step->phi, error)
               : stepper;
}
