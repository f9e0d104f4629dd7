/* The paper's explicit scheme of third order. */
#include <pintlab/plugin.h>

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "ssprk3-u3",
    .description = "Three-stage SSP Runge-Kutta with third-order upwind differences",
    .order = 3,
    .default_cfl = 1.4,
    .tableau = {.stages = 3, .a = {{0}, {1}, {0.25, 0.25}}, .b = {1.0 / 6, 1.0 / 6, 2.0 / 3}},
    .derivative = {.first_offset = -2, .count = 4, .weights = {1.0 / 6, -1, 0.5, 1.0 / 3}},
};
