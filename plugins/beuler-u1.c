/* Implicit, L-stable and of first order. */
#include <pintlab/plugin.h>

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "beuler-u1",
    .description = "Backward Euler with first-order upwind differences",
    .order = 1,
    .default_cfl = 1,
    .tableau = {.stages = 1, .a = {{1}}, .b = {1}},
    .derivative = {.first_offset = -1, .count = 2, .weights = {-1, 1}},
};
