/* A plugin with a step of its own in 2-D: u_t + speed u_x + speed_y u_y = 0 on the periodic square.
 * Put in your own, then run: make && pintlab plugin check ./@NAME@.so
 *
 * The value at (x_j, y_k) is u[k * nx + j]. Many threads step at once, so keep nothing in static
 * variables. Coarse levels call the same step with a larger dt, so it should be stable for any. */
#include <pintlab/plugin.h>

#include <math.h>

/* A distance along a periodic axis: whole cells from 0 to size - 1, and a fraction of one. */
struct shift {
    size_t cells;
    double fraction;
};

static struct shift shift_of(double cells, size_t size)
{
    const double whole = floor(cells);
    return (struct shift){(size_t)(whole - (double)size * floor(whole / (double)size)),
                          cells - whole};
}

/* Required. Here each value comes from upstream, by bilinear interpolation. */
static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)t;
    const size_t nx = context->nx;
    const size_t ny = context->ny;
    const struct shift x = shift_of(-context->speed * dt / context->dx, nx);
    const struct shift y = shift_of(-context->speed_y * dt / context->dy, ny);
    for (size_t k = 0; k < ny; k++) {
        const double *below = u + (k + y.cells) % ny * nx;
        const double *above = u + (k + y.cells + 1) % ny * nx;
        for (size_t j = 0; j < nx; j++) {
            const size_t left = (j + x.cells) % nx;
            const size_t right = left + 1 < nx ? left + 1 : 0;
            next[k * nx + j] =
                (1 - y.fraction) * ((1 - x.fraction) * below[left] + x.fraction * below[right]) +
                y.fraction * ((1 - x.fraction) * above[left] + x.fraction * above[right]);
        }
    }
    return PINTLAB_SUCCESS;
}

/* Optional: for the column error_vs_exact, and for the checker. */
static int exact(struct pintlab_context *context, double t, double *u)
{
    for (size_t k = 0; k < context->ny; k++) {
        const double y = -1 + (double)k * context->dy;
        for (size_t j = 0; j < context->nx; j++) {
            const double x = -1 + (double)j * context->dx;
            u[k * context->nx + j] =
                pintlab_initial_2d(context, x - context->speed * t, y - context->speed_y * t);
        }
    }
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "@NAME@",
    .description = "Advection on the square",
    .order = 1,
    .default_cfl = 0.8,
    /* The last three are claims about this step: remove those that do not hold for yours. */
    .flags = PINTLAB_NEEDS_2D | PINTLAB_LINEAR | PINTLAB_SHIFT_INVARIANT | PINTLAB_UNEVEN_STEPS,
    .step = step,
    .exact = exact,
};
