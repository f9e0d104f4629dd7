/* The shallow-water equations h_t + q_x = 0, q_t + (q^2/h + h^2/2)_x = 0 on the periodic grid, for
 * the depth h and the discharge q, with gravity 1.
 *
 * Euler's step with Rusanov's flux. The water starts at rest, 1 deep between dams at x = -1/2 and
 * x = 1/2 and less deep outside. Each dam sends out a bore and a rarefaction. */
#include <pintlab/plugin.h>

#include <math.h>

enum { DEPTH, DISCHARGE, COMPONENTS };

struct cell {
    double u[COMPONENTS], flux[COMPONENTS];
    double speed; /* of its faster wave */
};

static struct cell cell_at(const double *u, size_t j)
{
    const double h = u[j * COMPONENTS + DEPTH];
    const double q = u[j * COMPONENTS + DISCHARGE];
    return (struct cell){{h, q}, {q, q * q / h + h * h / 2}, fabs(q / h) + sqrt(h)};
}

static double edge_flux(const struct cell *left, const struct cell *right, size_t c)
{
    const double speed = left->speed > right->speed ? left->speed : right->speed;
    return (left->flux[c] + right->flux[c] - speed * (right->u[c] - left->u[c])) / 2;
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)t;
    const size_t nx = context->nx;
    struct cell left = cell_at(u, nx - 1);
    struct cell here = cell_at(u, 0);
    for (size_t j = 0; j < nx; j++) {
        if (!(here.u[DEPTH] > 0)) {
            return pintlab_fail(context, "the depth is %g at x = %g", here.u[DEPTH],
                                -1 + (double)j * context->dx);
        }
        const struct cell right = cell_at(u, j + 1 < nx ? j + 1 : 0);
        for (size_t c = 0; c < COMPONENTS; c++) {
            const double outflow = edge_flux(&here, &right, c) - edge_flux(&left, &here, c);
            next[j * COMPONENTS + c] = here.u[c] - dt / context->dx * outflow;
        }
        left = here;
        here = right;
    }
    return PINTLAB_SUCCESS;
}

static int validate(struct pintlab_context *context)
{
    const double outside = pintlab_option_number(context, "depth");
    const double width = pintlab_option_number(context, "width");
    if (!(outside > 0 && outside <= 1 && width >= 0)) {
        return pintlab_fail(context, "option.depth must be in (0, 1], and option.width at least 0");
    }
    return PINTLAB_SUCCESS;
}

static int initial(struct pintlab_context *context, double *u)
{
    const double outside = pintlab_option_number(context, "depth");
    const double width = pintlab_option_number(context, "width");
    for (size_t j = 0; j < context->nx; j++) {
        const double to_dam = 0.5 - fabs(-1 + (double)j * context->dx);
        /* A sharp dam takes cell averages, so that every grid holds the same water. */
        const double side =
            width > 0 ? tanh(to_dam / width) : fmin(1, fmax(-1, 2 * to_dam / context->dx));
        u[j * COMPONENTS + DEPTH] = outside + (1 - outside) * (1 + side) / 2;
        u[j * COMPONENTS + DISCHARGE] = 0;
    }
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "shallow-water",
    .description = "A dam break in shallow water, by Rusanov's flux; speed only sets dt",
    .order = 1,
    .default_cfl = 0.6,
    .options = {{.name = "depth", .default_value = 0.5, .help = "outside the dams; 1 inside"},
                {.name = "width", .default_value = 0.1, .help = "of a dam's face; 0 for a jump"}},
    .step = step,
    .initial = initial,
    .components = COMPONENTS,
    .validate = validate,
};
