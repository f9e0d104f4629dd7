/* A scheme for u_t + speed u_x = diffusion u_xx - reaction u, given as a Runge-Kutta method and a
 * stencil. Put in your own, then run: make && pintlab plugin check ./@NAME@.so */
#include <pintlab/plugin.h>

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "@NAME@",
    .description = "Kutta's third-order method with third-order upwind differences",
    .order = 3,
    .default_cfl = 1.2,
    /* Any Butcher tableau, explicit or implicit. Write 1.0 / 6: in C, 1 / 6 is 0. */
    .tableau = {.stages = 3, .a = {{0}, {0.5}, {-1, 2}}, .b = {1.0 / 6, 2.0 / 3, 1.0 / 6}},
    /* dx u_x from u[j - 2] ... u[j + 1], for a positive speed. */
    .derivative = {.first_offset = -2, .count = 4, .weights = {1.0 / 6, -1, 0.5, 1.0 / 3}},
};
