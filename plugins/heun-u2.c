/* The paper's explicit scheme of second order. */
#include <pintlab/plugin.h>

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "heun-u2",
    .description = "Heun's method with second-order upwind differences",
    .order = 2,
    .default_cfl = 0.4,
    .tableau = {.stages = 2, .a = {{0, 0}, {1, 0}}, .b = {0.5, 0.5}},
    .derivative = {.first_offset = -2, .count = 3, .weights = {0.5, -2, 1.5}},
};
