/* Phi given directly: cubic interpolation at the departure point, cfl cells upwind. It is stable
 * at any CFL number, and exact at whole ones. */
#include <pintlab/plugin.h>

#include <math.h>

static int phi(struct pintlab_context *context, double cfl, struct pintlab_stencil *explicit_part,
               struct pintlab_stencil *implicit_part)
{
    (void)implicit_part;
    if (cfl > 1e9) {
        return pintlab_fail(context, "the CFL number is %g; keep it below 1e9", cfl);
    }
    const double cell = floor(-cfl);
    const double s = -cfl - cell;
    *explicit_part = (struct pintlab_stencil){
        .first_offset = (ptrdiff_t)cell - 1,
        .count = 4,
        .weights = {-s * (s - 1) * (s - 2) / 6, (s + 1) * (s - 1) * (s - 2) / 2,
                    -(s + 1) * s * (s - 2) / 2, (s + 1) * s * (s - 1) / 6}};
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "semi-lagrangian",
    .description = "Semi-Lagrangian steps with cubic interpolation",
    .order = 3,
    .default_cfl = 2.4,
    .phi = phi,
};
