/* Heun's method with second-order upwind differences, as a stepping plugin. The tests compare it
 * with the described heun-u2, and make faulty plugins by changing single lines of it. */
#include <pintlab/plugin.h>

#include <math.h>
#include <stdlib.h>

static void euler(size_t nx, double cfl, const double *u, double *result)
{
    const size_t upwind = cfl > 0 ? nx - 1 : 1;
    for (size_t j = 0; j < nx; j++) {
        const double slope = 1.5 * u[j] - 2 * u[(j + upwind) % nx] + 0.5 * u[(j + 2 * upwind) % nx];
        result[j] = u[j] - fabs(cfl) * slope;
    }
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)t;
    const double cfl = context->speed * dt / context->dx;
    double *stage = context->scratch;
    euler(context->nx, cfl, u, stage);
    euler(context->nx, cfl, stage, next);
    for (size_t j = 0; j < context->nx; j++) {
        next[j] = (u[j] + next[j]) / 2;
    }
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "heun-step",
    .order = 2,
    .default_cfl = 0.4,
    .cfl_limit = 0.5,
    .flags = PINTLAB_LINEAR | PINTLAB_SHIFT_INVARIANT,
    .step = step,
    .scratch_states = 1,
};
