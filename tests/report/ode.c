/* A plugin whose state is not on the grid: u' = -u in two components, by backward Euler. */
#include <pintlab/plugin.h>

static size_t state_size(struct pintlab_context *context)
{
    (void)context;
    return 2;
}

static int initial(struct pintlab_context *context, double *u)
{
    (void)context;
    u[0] = u[1] = 1;
    return PINTLAB_SUCCESS;
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)t;
    for (size_t j = 0; j < context->points; j++) {
        next[j] = u[j] / (1 + dt);
    }
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {.abi = PINTLAB_ABI,
                  .name = "ode",
                  .description = "Decay",
                  .order = 1,
                  .step = step,
                  .state_size = state_size,
                  .initial = initial};
