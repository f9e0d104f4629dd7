/* Explicit and of first order: u_j - cfl (u_j - u_{j-1}). */
#include <pintlab/plugin.h>

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "euler-u1",
    .description = "Forward Euler with first-order upwind differences",
    .order = 1,
    .default_cfl = 0.85,
    .tableau = {.stages = 1, .a = {{0}}, .b = {1}},
    .derivative = {.first_offset = -1, .count = 2, .weights = {-1, 1}},
};
