/* The Gray-Scott reaction of two substances, on the periodic square or line:
 *
 *   u_t = du (u_xx + u_yy) - u v^2 + feed (1 - u)
 *   v_t = dv (v_xx + v_yy) + u v^2 - (feed + kill) v
 *
 * Central differences and Euler's method. A step that is too long to be stable, as on a coarse
 * level, is cut into substeps. Two drops of v grow and divide over some thousand units of time. */
#include <pintlab/plugin.h>

#include <math.h>

enum { U, V, COMPONENTS };

struct rates {
    double du, dv, feed, kill;
};

static struct rates rates_of(struct pintlab_context *context)
{
    return (struct rates){
        pintlab_option_number(context, "du"), pintlab_option_number(context, "dv"),
        pintlab_option_number(context, "feed"), pintlab_option_number(context, "kill")};
}

static void euler(const struct pintlab_context *context, struct rates rates, double dt,
                  const double *u, double *next)
{
    const size_t row = context->nx * COMPONENTS;
    const size_t ny = context->ny;
    const double by_x = 1 / (context->dx * context->dx);
    const double by_y = 1 / (context->dy * context->dy);
    for (size_t k = 0; k < ny; k++) {
        const double *here = u + k * row;
        const double *below = u + (k + ny - 1) % ny * row;
        const double *above = u + (k + 1) % ny * row;
        for (size_t i = 0; i < row; i += COMPONENTS) {
            const size_t left = (i > 0 ? i : row) - COMPONENTS;
            const size_t right = i + COMPONENTS < row ? i + COMPONENTS : 0;
            double laplacian[COMPONENTS];
            for (size_t c = 0; c < COMPONENTS; c++) {
                laplacian[c] = (here[left + c] - 2 * here[i + c] + here[right + c]) * by_x +
                               (below[i + c] - 2 * here[i + c] + above[i + c]) * by_y;
            }
            const double a = here[i + U];
            const double b = here[i + V];
            next[k * row + i + U] =
                a + dt * (rates.du * laplacian[U] - a * b * b + rates.feed * (1 - a));
            next[k * row + i + V] =
                b + dt * (rates.dv * laplacian[V] + a * b * b - (rates.feed + rates.kill) * b);
        }
    }
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)t;
    const struct rates rates = rates_of(context);
    /* Euler's method needs dt times the fastest rate of decay to be at most 2. v^2 is below 1/4. */
    const double fastest = fmax(rates.du, rates.dv) *
                               (4 / (context->dx * context->dx) + 4 / (context->dy * context->dy)) +
                           0.25 + rates.feed + rates.kill;
    const double substeps = fmax(1, ceil(dt * fastest / 2));
    if (substeps > 1e6) {
        return pintlab_fail(context, "dt = %g needs %g substeps; take shorter steps", dt, substeps);
    }
    for (size_t left = (size_t)substeps; left > 0; left--) {
        double *to = left % 2 == 1 ? next : context->scratch;
        euler(context, rates, dt / substeps, u, to);
        u = to;
    }
    return PINTLAB_SUCCESS;
}

static int initial(struct pintlab_context *context, double *u)
{
    for (size_t k = 0; k < context->ny; k++) {
        const double y = context->ny > 1 ? -1 + (double)k * context->dy : 0;
        for (size_t j = 0; j < context->nx; j++, u += COMPONENTS) {
            const double x = -1 + (double)j * context->dx;
            const double drops = exp(-30 * ((x + 0.25) * (x + 0.25) + (y + 0.1) * (y + 0.1))) +
                                 exp(-40 * ((x - 0.3) * (x - 0.3) + (y - 0.2) * (y - 0.2)));
            u[U] = 1 - 0.6 * drops;
            u[V] = 0.35 * drops;
        }
    }
    return PINTLAB_SUCCESS;
}

static int validate(struct pintlab_context *context)
{
    const struct rates rates = rates_of(context);
    if (fmin(fmin(rates.du, rates.dv), fmin(rates.feed, rates.kill)) < 0) {
        return pintlab_fail(context, "the options du, dv, feed and kill must be at least 0");
    }
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "gray-scott",
    .description = "Gray-Scott reaction and diffusion, in 1-D or 2-D; speed only sets dt",
    .order = 1,
    .default_cfl = 4,
    .flags = PINTLAB_SERVES_2D | PINTLAB_TIME_INVARIANT | PINTLAB_UNEVEN_STEPS,
    .options = {{.name = "du", .default_value = 1.6e-4, .help = "the diffusion of u"},
                {.name = "dv", .default_value = 8e-5, .help = "the diffusion of v"},
                {.name = "feed", .default_value = 0.035, .help = "the rate at which u is renewed"},
                {.name = "kill", .default_value = 0.06, .help = "the rate at which v decays"}},
    .step = step,
    .scratch_states = 1,
    .initial = initial,
    .components = COMPONENTS,
    .validate = validate,
};
