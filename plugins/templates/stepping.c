/* A plugin with a step of its own: u_t + speed u_x = growth u (1 - u) on the periodic grid.
 * Put in your own, then run: make && pintlab plugin check ./@NAME@.so
 *
 * Many threads step at once, so keep nothing in static variables. Coarse levels call the same step
 * with a larger dt, so it should be stable for any. */
#include <pintlab/plugin.h>

#include <math.h>

/* The logistic equation's solution after a time t, where growth t = `amount`. */
static double grow(double u, double amount)
{
    return u / (u + (1 - u) * exp(-amount));
}

/* Required. Here each value comes from speed dt upstream, by linear interpolation, and grows. */
static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)t;
    const size_t nx = context->nx;
    const double growth = pintlab_option_number(context, "growth");
    const double cells = -context->speed * dt / context->dx;
    const double fraction = cells - floor(cells);
    const size_t shift = (size_t)(floor(cells) - (double)nx * floor(cells / (double)nx));
    for (size_t j = 0; j < nx; j++) {
        const double value =
            (1 - fraction) * u[(j + shift) % nx] + fraction * u[(j + shift + 1) % nx];
        next[j] = grow(value, growth * dt);
        if (!isfinite(next[j])) {
            return pintlab_fail(context, "u = %g blows up; keep it between 0 and 1", value);
        }
    }
    return PINTLAB_SUCCESS;
}

/* Optional: for the column error_vs_exact, and for the checker. */
static int exact(struct pintlab_context *context, double t, double *u)
{
    const double growth = pintlab_option_number(context, "growth");
    for (size_t j = 0; j < context->nx; j++) {
        const double x = -1 + (double)j * context->dx;
        u[j] = grow(pintlab_initial(context, x - context->speed * t), growth * t);
    }
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "@NAME@",
    .description = "Advection with logistic growth",
    .order = 1,
    .default_cfl = 0.4,
    .flags = PINTLAB_UNEVEN_STEPS, /* remove it if you keep anything that depends on dt */
    .options = {{.name = "growth", .default_value = 1, .help = "the logistic growth rate"}},
    .step = step,
    .exact = exact,
};
