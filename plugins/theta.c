/* A family of schemes, computed from options. It has order 2 for theta = 1/2 and upwind >= 2, and
 * order 1 otherwise. */
#include <pintlab/plugin.h>

/* The slope at 0 of the polynomial through the offsets first ... last that is 1 at k, else 0. */
static double slope(ptrdiff_t first, ptrdiff_t last, ptrdiff_t k)
{
    double sum = 0;
    double product = 1;
    for (ptrdiff_t i = first; i <= last; i++) {
        if (i != k && i != 0) {
            sum -= 1 / (double)i;
            product *= (double)i / (double)(i - k);
        }
    }
    return k == 0 ? sum : product / (double)k;
}

static int describe(struct pintlab_context *context, struct pintlab_tableau *tableau,
                    struct pintlab_stencil *derivative)
{
    const double theta = pintlab_option_number(context, "theta");
    const double upwind = pintlab_option_number(context, "upwind");
    if (theta < 0 || theta > 1) {
        return pintlab_fail(context, "option.theta is %g; give a number from 0 to 1", theta);
    }
    if (upwind < 1 || upwind > 15 || upwind != (int)upwind) {
        return pintlab_fail(context, "option.upwind is %g; give a whole number from 1 to 15",
                            upwind);
    }
    tableau->stages = 1;
    tableau->a[0][0] = theta;
    tableau->b[0] = 1;

    const ptrdiff_t order = (ptrdiff_t)upwind;
    const ptrdiff_t first = -(order / 2 + 1);
    derivative->first_offset = first;
    derivative->count = (size_t)order + 1;
    for (ptrdiff_t k = 0; k <= order; k++) {
        derivative->weights[k] = slope(first, first + order, first + k);
    }
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "theta",
    .description = "The theta method with upwind differences of any order",
    .order = 2,
    .default_cfl = 1,
    .options =
        {{.name = "theta", .default_value = 0.5, .help = "0 is forward Euler, 1 backward Euler"},
         {.name = "upwind", .default_value = 2, .help = "order of the differences, 1 to 15"}},
    .describe = describe,
};
