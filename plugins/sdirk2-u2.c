/* Implicit, L-stable and of second order. */
#include <pintlab/plugin.h>

#define GAMMA 0.29289321881345247560 /* 1 - 1/sqrt(2) */

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "sdirk2-u2",
    .description = "Two-stage L-stable SDIRK with second-order upwind differences",
    .order = 2,
    .default_cfl = 1,
    .tableau = {.stages = 2, .a = {{GAMMA}, {1 - GAMMA, GAMMA}}, .b = {1 - GAMMA, GAMMA}},
    .derivative = {.first_offset = -2, .count = 3, .weights = {0.5, -2, 1.5}},
};
