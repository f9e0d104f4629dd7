/* Explicit and of fourth order. */
#include <pintlab/plugin.h>

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "rk4-u4",
    .description = "Classical Runge-Kutta with fourth-order upwind differences",
    .order = 4,
    .default_cfl = 0.85,
    .tableau = {.stages = 4,
                .a = {{0}, {0.5}, {0, 0.5}, {0, 0, 1}},
                .b = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6}},
    .derivative = {.first_offset = -3,
                   .count = 5,
                   .weights = {-1.0 / 12, 0.5, -1.5, 5.0 / 6, 0.25}},
};
