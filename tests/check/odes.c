/* Two ODEs that have their order only at small steps, by the implicit midpoint rule and by
 * leapfrog: u' = -rate (u - cos t) - sin t at each grid point, or with ORBIT a Kepler orbit from
 * its nearest point. The tests make faulty plugins by changing single lines. */
#include <pintlab/plugin.h>

#include <math.h>

#ifdef ORBIT
static size_t state_size(struct pintlab_context *context)
{
    (void)context;
    return 4;
}

static int initial(struct pintlab_context *context, double *u)
{
    const double nearest = pintlab_option_number(context, "nearest");
    u[0] = nearest;
    u[1] = u[2] = 0;
    u[3] = sqrt(2 / nearest - 1);
    return PINTLAB_SUCCESS;
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)context, (void)t;
    const double x[] = {u[0] + dt / 2 * u[2], u[1] + dt / 2 * u[3]};
    for (int i = 0; i < 2; i++) {
        next[2 + i] = u[2 + i] - dt * x[i] / pow(hypot(x[0], x[1]), 3);
        next[i] = x[i] + dt / 2 * next[2 + i];
    }
    return PINTLAB_SUCCESS;
}
#else
static int exact(struct pintlab_context *context, double t, double *u)
{
    for (size_t j = 0; j < context->nx; j++) {
        u[j] = cos(t) + exp(-pintlab_option_number(context, "rate") * t);
    }
    return PINTLAB_SUCCESS;
}

static int initial(struct pintlab_context *context, double *u)
{
    return exact(context, 0, u);
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    const double rate = pintlab_option_number(context, "rate");
    const double theta = 0.5;
    const double source = rate * cos(t + dt / 2) - sin(t + dt / 2);
    for (size_t j = 0; j < context->nx; j++) {
        next[j] = u[j] + dt * (source - rate * u[j]) / (1 + theta * dt * rate);
    }
    return PINTLAB_SUCCESS;
}
#endif

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "ode",
    .order = 2,
    .options = {{.name = "rate", .default_value = 1e5}, {.name = "nearest", .default_value = 0.01}},
    .step = step,
    .initial = initial,
#ifdef ORBIT
    .state_size = state_size,
#else
    .exact = exact,
#endif
};
