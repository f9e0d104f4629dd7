/* The paper's implicit scheme of third order. */
#include <pintlab/plugin.h>

#define ZETA 0.43586652150845899942 /* the root of 6z^3 - 18z^2 + 9z - 1 that is A-stable */
#define B1 (-1.5 * ZETA * ZETA + 4 * ZETA - 0.25)
#define B2 (1.5 * ZETA * ZETA - 5 * ZETA + 1.25)

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "sdirk3-u3",
    .description = "Three-stage L-stable SDIRK with third-order upwind differences",
    .order = 3,
    .default_cfl = 1,
    .tableau = {.stages = 3,
                .a = {{ZETA}, {(1 - ZETA) / 2, ZETA}, {B1, B2, ZETA}},
                .b = {B1, B2, ZETA}},
    .derivative = {.first_offset = -2, .count = 4, .weights = {1.0 / 6, -1, 0.5, 1.0 / 3}},
};
