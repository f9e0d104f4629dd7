/* u_t = diffusion u_xx - reaction u + f(x, t), with u(-1) = left and u(1) = right.
 *
 * Central differences, and the L-stable SDIRK method of order 2. Value 0 of a state is the left
 * end; the right end is one cell past the last value. The source f is made so that `solution`
 * solves the equation: for a problem of your own, change `source` and `initial`, and drop `exact`.
 */
#include <pintlab/plugin.h>

#include <math.h>
#include <stdlib.h>

static const double pi = 3.14159265358979323846;
static const double gamma_ = 0.29289321881345247560; /* 1 - 1/sqrt(2) */

/* Both stages of every step of a level solve with one tridiagonal matrix. */
struct heat {
    double left, right, omega;
    double coupling; /* the matrix has -coupling beside its diagonal */
    struct {
        double pivot; /* reciprocal, of its LU factors */
        double line, wave;
    } at[];
};

static double solution(const struct heat *heat, size_t j, double t)
{
    return heat->at[j].line + heat->at[j].wave * cos(heat->omega * t);
}

/* Adds h f(x, t) to u. */
static void source(const struct pintlab_context *context, double t, double h, double *u)
{
    const struct heat *heat = context->data;
    const double amplitude =
        (context->diffusion * pi * pi + context->reaction) * cos(heat->omega * t) -
        heat->omega * sin(heat->omega * t);
    for (size_t j = 1; j < context->nx; j++) {
        u[j] += h * (amplitude * heat->at[j].wave + context->reaction * heat->at[j].line);
    }
}

static int setup(struct pintlab_context *context)
{
    struct heat *heat = malloc(sizeof *heat + context->nx * sizeof heat->at[0]);
    if (heat == NULL) {
        return pintlab_fail(context, "out of memory");
    }
    heat->left = pintlab_option_number(context, "left");
    heat->right = pintlab_option_number(context, "right");
    heat->omega = 2 * pi * pintlab_option_number(context, "frequency");
    heat->coupling = gamma_ * context->dt * context->diffusion / (context->dx * context->dx);
    const double diagonal = 1 + 2 * heat->coupling + gamma_ * context->dt * context->reaction;
    for (size_t j = 0; j < context->nx; j++) {
        const double x = -1 + (double)j * context->dx;
        heat->at[j].line = (heat->left * (1 - x) + heat->right * (1 + x)) / 2;
        heat->at[j].wave = j == 0 ? 0 : sin(pi * x);
        heat->at[j].pivot =
            j == 0 ? 0 : 1 / (diagonal - heat->coupling * heat->coupling * heat->at[j - 1].pivot);
    }
    context->data = heat;
    return PINTLAB_SUCCESS;
}

static void teardown(struct pintlab_context *context)
{
    free(context->data);
}

/* Replaces u by the v with v = u + gamma dt (diffusion v_xx - reaction v + f(t)). */
static void stage(const struct pintlab_context *context, double t, double *u)
{
    const struct heat *heat = context->data;
    source(context, t, gamma_ * context->dt, u);
    u[0] = heat->left;
    for (size_t j = 1; j < context->nx; j++) {
        u[j] = (u[j] + heat->coupling * u[j - 1]) * heat->at[j].pivot;
    }
    double after = heat->right;
    for (size_t j = context->nx - 1; j > 0; j--) {
        u[j] += heat->coupling * heat->at[j].pivot * after;
        after = u[j];
    }
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    for (size_t j = 0; j < context->nx; j++) {
        next[j] = u[j];
    }
    stage(context, t + gamma_ * dt, next);
    for (size_t j = 0; j < context->nx; j++) {
        next[j] = u[j] + (1 - gamma_) / gamma_ * (next[j] - u[j]);
    }
    stage(context, t + dt, next);
    return PINTLAB_SUCCESS;
}

static int exact(struct pintlab_context *context, double t, double *u)
{
    for (size_t j = 0; j < context->nx; j++) {
        u[j] = solution(context->data, j, t);
    }
    return PINTLAB_SUCCESS;
}

static int initial(struct pintlab_context *context, double *u)
{
    return exact(context, 0, u);
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "heat",
    .description =
        "The heat equation with Dirichlet ends and a source; it takes diffusion, not speed",
    .order = 2,
    .default_cfl = 1,
    .cfl_limit = INFINITY,
    .flags =
        PINTLAB_AFFINE | PINTLAB_TIME_INVARIANT | PINTLAB_USES_DIFFUSION | PINTLAB_USES_REACTION,
    .options = {{.name = "left", .default_value = 0, .help = "u at x = -1"},
                {.name = "right", .default_value = 0, .help = "u at x = 1"},
                {.name = "frequency",
                 .default_value = 1,
                 .help = "periods of the source in a unit of time"}},
    .step = step,
    .initial = initial,
    .exact = exact,
    .setup = setup,
    .teardown = teardown,
};
