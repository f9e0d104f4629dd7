/* u_t + a(x) u_x = 0 on the periodic grid, with a(x) = speed (1 + amplitude sin(pi x)).
 *
 * A semi-Lagrangian step interpolates at the point that each characteristic departs from. Those
 * points depend on dt alone, so `setup` finds them once for each level. For another a(x), change
 * `velocity`. */
#include <pintlab/plugin.h>

#include <math.h>
#include <stdlib.h>

enum { NODES = 4 };
static const double pi = 3.14159265358979323846;

struct departure {
    size_t first; /* of the grid points around it */
    double weights[NODES];
};

static double velocity(double amplitude, double x)
{
    return 1 + amplitude * sin(pi * x);
}

/* Follows a characteristic from x back over a time span, in short classical Runge-Kutta steps. */
static double trace_back(struct pintlab_context *context, double x, double span)
{
    const double amplitude = pintlab_option_number(context, "amplitude");
    const size_t steps = 1 + (size_t)(fabs(context->speed * span) * (1 + fabs(amplitude)) * 100);
    const double h = -context->speed * span / (double)steps;
    for (size_t i = 0; i < steps; i++) {
        const double k1 = velocity(amplitude, x);
        const double k2 = velocity(amplitude, x + h / 2 * k1);
        const double k3 = velocity(amplitude, x + h / 2 * k2);
        const double k4 = velocity(amplitude, x + h * k3);
        x += h * (k1 + 2 * (k2 + k3) + k4) / 6;
    }
    return x;
}

static int setup(struct pintlab_context *context)
{
    const double nx = (double)context->nx;
    struct departure *departures = calloc(context->nx, sizeof *departures);
    if (departures == NULL) {
        return pintlab_fail(context, "out of memory");
    }
    for (size_t j = 0; j < context->nx; j++) {
        const double x = -1 + (double)j * context->dx;
        const double cells = (trace_back(context, x, context->dt) + 1) / context->dx;
        const double first = floor(cells) - 1;
        departures[j].first = (size_t)(first - nx * floor(first / nx));
        for (int k = 0; k < NODES; k++) { /* Lagrange's weights */
            departures[j].weights[k] = 1;
            for (int i = 0; i < NODES; i++) {
                departures[j].weights[k] *= i == k ? 1 : (cells - first - i) / (k - i);
            }
        }
    }
    context->data = departures;
    return PINTLAB_SUCCESS;
}

static void teardown(struct pintlab_context *context)
{
    free(context->data);
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)t;
    (void)dt;
    const struct departure *departures = context->data;
    for (size_t j = 0; j < context->nx; j++) {
        next[j] = 0;
        for (size_t k = 0, i = departures[j].first; k < NODES; k++) {
            next[j] += departures[j].weights[k] * u[i];
            i = i + 1 < context->nx ? i + 1 : 0;
        }
    }
    return PINTLAB_SUCCESS;
}

static int exact(struct pintlab_context *context, double t, double *u)
{
    for (size_t j = 0; j < context->nx; j++) {
        u[j] = pintlab_initial(context, trace_back(context, -1 + (double)j * context->dx, t));
    }
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "variable-speed",
    .description = "Advection at a speed that varies in space, by cubic semi-Lagrangian steps",
    .order = 3,
    .default_cfl = 0.85,
    .cfl_limit = INFINITY,
    .flags = PINTLAB_LINEAR | PINTLAB_TIME_INVARIANT,
    .options = {{.name = "amplitude",
                 .default_value = 0.5,
                 .help = "the speed is speed (1 + amplitude sin(pi x))"}},
    .step = step,
    .exact = exact,
    .setup = setup,
    .teardown = teardown,
};
