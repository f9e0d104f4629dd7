/* The system p_t + v_x = 0, v_t + p_x = force cos(t), by Lax-Wendroff with the force split off:
 * a stepping plugin with two components, an affine step and no exact solution. */
#include <pintlab/plugin.h>

#include <math.h>

static size_t at(size_t nx, size_t j, size_t component)
{
    return j % nx * 2 + component;
}

static int initial(struct pintlab_context *context, double *u)
{
    for (size_t j = 0; j < context->nx; j++) {
        u[at(context->nx, j, 0)] = pintlab_initial(context, -1 + (double)j * context->dx);
        u[at(context->nx, j, 1)] = 0;
    }
    return PINTLAB_SUCCESS;
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    const size_t nx = context->nx;
    const double cfl = dt / context->dx;
    for (size_t j = 0; j < nx; j++) {
        for (size_t c = 0; c < 2; c++) {
            const double here = u[at(nx, j, c)];
            const double slope = u[at(nx, j + 1, 1 - c)] - u[at(nx, j + nx - 1, 1 - c)];
            const double bend = u[at(nx, j + 1, c)] - 2 * here + u[at(nx, j + nx - 1, c)];
            next[at(nx, j, c)] = here - cfl / 2 * slope + cfl * cfl / 2 * bend;
        }
        next[at(nx, j, 1)] += pintlab_option_number(context, "force") * dt * cos(t + dt / 2);
    }
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "waves",
    .order = 2,
    .default_cfl = 0.4,
    .flags = PINTLAB_AFFINE | PINTLAB_TIME_INVARIANT,
    .options = {{.name = "force", .default_value = 1}},
    .step = step,
    .initial = initial,
    .components = 2,
};
