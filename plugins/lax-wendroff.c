/* Phi given directly: u - c dx u_x + (c dx)^2 u_xx / 2, with central differences. */
#include <pintlab/plugin.h>

static int phi(struct pintlab_context *context, double c, struct pintlab_stencil *explicit_part,
               struct pintlab_stencil *implicit_part)
{
    (void)context;
    (void)implicit_part;
    *explicit_part = (struct pintlab_stencil){
        .first_offset = -1, .count = 3, .weights = {c * (c + 1) / 2, 1 - c * c, c * (c - 1) / 2}};
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "lax-wendroff",
    .description = "The Lax-Wendroff scheme",
    .order = 2,
    .default_cfl = 0.8,
    .phi = phi,
};
