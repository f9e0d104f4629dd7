/* A scalar conservation law u_t + speed f(u)_x = 0 on the periodic grid.
 *
 * The flux is split as by Lax and Friedrichs, f = (f + alpha u)/2 + (f - alpha u)/2, where alpha is
 * the largest |f'| over the range of the initial value. Each part is taken from its upwind side: at
 * first order with Euler's step, or by WENO3 with SSP-RK3. For another flux, add a function and a
 * row to `fluxes`. */
#include <pintlab/plugin.h>

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static double burgers(double u)
{
    return u * u / 2;
}

static double buckley_leverett(double u)
{
    return 4 * u * u / (4 * u * u + (1 - u) * (1 - u));
}

static const struct flux {
    const char *name;
    double (*f)(double u);
} fluxes[] = {
    {"burgers", burgers},
    {"buckley-leverett", buckley_leverett},
};

enum { GHOSTS = 2, SAMPLES = 1024 };

struct law {
    double (*f)(double u);
    double slope, alpha; /* the largest |f'|, and that times |speed| */
    bool is_weno;
    double parts[]; /* the flux to the right and that to the left, each with its ghost points */
};

/* The value at the edge between `here` and `ahead`. An epsilon of dx^2 keeps order 3 at extrema. */
static double weno3(double behind, double here, double ahead, double epsilon)
{
    const double roughness_behind = epsilon + (here - behind) * (here - behind);
    const double roughness_ahead = epsilon + (ahead - here) * (ahead - here);
    const double upwind = roughness_ahead * roughness_ahead;
    const double central = 2 * roughness_behind * roughness_behind;
    return here + (upwind * (here - behind) + central * (ahead - here)) / (2 * (upwind + central));
}

/* next = u + weight (Euler's step from v - u). `next` may be v. */
static void stage(const struct pintlab_context *context, double dt, double weight, const double *u,
                  const double *v, double *next)
{
    struct law *law = context->data;
    const size_t nx = context->nx;
    const double epsilon = context->dx * context->dx;
    double *right = law->parts;
    double *left = right + nx + 2 * (size_t)GHOSTS;
    for (size_t k = 0, j = (nx - 1) * GHOSTS % nx; k < nx + 2 * (size_t)GHOSTS; k++) {
        const double flux = context->speed * law->f(v[j]);
        right[k] = (flux + law->alpha * v[j]) / 2;
        left[k] = (flux - law->alpha * v[j]) / 2;
        j = j + 1 < nx ? j + 1 : 0;
    }
    double before = 0;
    for (size_t j = 0, k = GHOSTS; j <= nx; j++, k++) { /* the edge between j - 1 and j */
        const double edge = law->is_weno ? weno3(right[k - 2], right[k - 1], right[k], epsilon) +
                                               weno3(left[k + 1], left[k], left[k - 1], epsilon)
                                         : right[k - 1] + left[k];
        if (j > 0) {
            const double stepped = v[j - 1] - dt / context->dx * (edge - before);
            next[j - 1] = u[j - 1] + weight * (stepped - u[j - 1]);
        }
        before = edge;
    }
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)t;
    const struct law *law = context->data;
    const double cfl = fabs(context->speed) * dt / context->dx;
    const double limit = law->is_weno ? 1.6 : 1;
    if (context->level == 0 && law->slope * cfl > limit * (1 + 1e-6)) {
        return pintlab_fail(context,
                            "|f'| reaches %.5g, so a step's CFL number must be at most %g/%.5g, "
                            "not %.5g; take shorter steps",
                            law->slope, limit, law->slope, cfl);
    }
    stage(context, dt, 1, u, u, next);
    if (law->is_weno) {
        stage(context, dt, 1.0 / 4, u, next, next);
        stage(context, dt, 2.0 / 3, u, next, next);
    }
    return PINTLAB_SUCCESS;
}

/* The largest |f'| over the range of the initial value, which the solution never leaves. */
static double largest_slope(struct pintlab_context *context, double (*f)(double u))
{
    double least = INFINITY;
    double most = -INFINITY;
    for (int i = 0; i < SAMPLES; i++) {
        const double u = pintlab_initial(context, 2.0 * i / SAMPLES - 1);
        least = fmin(least, u);
        most = fmax(most, u);
    }
    double slope = 0;
    for (int i = 0; i <= SAMPLES; i++) {
        const double u = least + (most - least) * i / SAMPLES;
        const double h = 0x1p-20 * fmax(1, fabs(u));
        slope = fmax(slope, fabs(f(u + h) - f(u - h)) / (2 * h));
    }
    return slope;
}

/* NULL if option.flux names none. */
static const struct flux *find_flux(struct pintlab_context *context)
{
    for (size_t i = 0; i < sizeof fluxes / sizeof *fluxes; i++) {
        if (strcmp(fluxes[i].name, pintlab_option_text(context, "flux")) == 0) {
            return &fluxes[i];
        }
    }
    return NULL;
}

static int validate(struct pintlab_context *context)
{
    if (find_flux(context) == NULL) {
        return pintlab_fail(context, "there is no flux '%s'; use burgers or buckley-leverett",
                            pintlab_option_text(context, "flux"));
    }
    const double order = pintlab_option_number(context, "order");
    if (order != 1 && order != 3) {
        return pintlab_fail(context, "option.order is %g; use 1 or 3", order);
    }
    return PINTLAB_SUCCESS;
}

static int setup(struct pintlab_context *context)
{
    const struct flux *flux = find_flux(context);
    const double slope = largest_slope(context, flux->f);
    struct law *law = malloc(sizeof *law + 2 * (context->nx + 2 * (size_t)GHOSTS) * sizeof(double));
    if (law == NULL) {
        return pintlab_fail(context, "out of memory");
    }
    *law = (struct law){flux->f, slope, fabs(context->speed) * slope,
                        pintlab_option_number(context, "order") == 3};
    context->data = law;
    return PINTLAB_SUCCESS;
}

static void teardown(struct pintlab_context *context)
{
    free(context->data);
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "conservation-law",
    .description = "Burgers or Buckley-Leverett by Lax-Friedrichs, at first order or with WENO3",
    .order = 1,
    .default_cfl = 0.4,
    .flags = PINTLAB_TIME_INVARIANT | PINTLAB_UNEVEN_STEPS,
    .options = {{.name = "flux", .default_text = "burgers", .help = "burgers or buckley-leverett"},
                {.name = "order", .default_value = 3, .help = "1, or 3 for WENO3 and SSP-RK3"}},
    .step = step,
    .setup = setup,
    .teardown = teardown,
    .validate = validate,
};
