/* The von Neumann limit: the CFL number at which, coming from 0, some |lambda(theta)| first
 * exceeds 1. It takes all theta, so it holds on every grid with this dx. */
#include "scheme/runge_kutta.h"

#include <math.h>

enum { SAMPLES = 64, REFINEMENTS = 30 };

/* Growth from a CFL number below this (for |Z| <= 1) is so weak that it hides in rounding. */
static const double smallest_cfl = 0x1p-7;

typedef bool stability_test(const void *subject, double cfl);

/* Where `is_stable` first fails in [low, high): 0 if at once, and INFINITY if never. */
static double first_unstable(stability_test *is_stable, const void *subject, double low,
                             double high)
{
    double good = 0;
    double bad = low;
    while (is_stable(subject, bad)) {
        if (bad >= high) {
            return INFINITY;
        }
        good = bad;
        bad *= bad < 1e4 * low ? 1.15 : 2;
    }
    while (good > 0 && bad - good > 1e-13 * bad) {
        const double middle = (good + bad) / 2;
        *(is_stable(subject, middle) ? &good : &bad) = middle;
    }
    return good;
}

static bool is_bounded(double complex numerator, double complex denominator)
{
    return creal(numerator * conj(numerator)) <=
           creal(denominator * conj(denominator)) * (1 + 1e-13);
}

/* A Runge-Kutta method's mode theta moves along the ray cfl z(theta). */
struct ray {
    const struct pl_rational *r;
    const struct pl_stencil *stencil; /* Z at cfl 1 */
    double norm;                      /* a bound on |z| */
    double complex z;
};

static bool ray_is_stable(const void *subject, double cfl)
{
    const struct ray *ray = subject;
    return is_bounded(pl_polynomial(ray->r->p, ray->r->p_count, cfl * ray->z),
                      pl_polynomial(ray->r->q, ray->r->q_count, cfl * ray->z));
}

static double mode_limit(struct ray *ray, double theta)
{
    ray->z = pl_stencil_symbol(ray->stencil, theta);
    if (fabs(creal(ray->z)) < 1e-14 * ray->norm) { /* rounding, as in central differences */
        ray->z -= creal(ray->z);
    }
    return first_unstable(ray_is_stable, ray, smallest_cfl / ray->norm, 1e9 / ray->norm);
}

/* The least limit of sampled modes, refined by a golden-section search around the worst. */
static double least_mode_limit(struct ray *ray)
{
    const double spacing = M_PI / SAMPLES;
    double least = INFINITY;
    double worst = 0;
    for (size_t k = 1; k <= SAMPLES; k++) {
        const double limit = mode_limit(ray, (double)k * spacing);
        if (limit < least) {
            least = limit;
            worst = (double)k * spacing;
        }
    }
    double far = fmax(worst - spacing, spacing / 4);
    double near = fmin(worst + spacing, M_PI);
    for (size_t i = 0; i < REFINEMENTS && isfinite(least); i++) {
        if (fabs(near - worst) > fabs(far - worst)) {
            const double swap = far;
            far = near;
            near = swap;
        }
        const double theta = worst + 0.381966 * (far - worst);
        const double limit = mode_limit(ray, theta);
        if (limit < least) {
            least = limit;
            near = worst;
            worst = theta;
        } else {
            far = theta;
        }
    }
    return fmin(least, mode_limit(ray, 0));
}

static struct pl_problem at_cfl(struct pl_problem problem, double cfl)
{
    problem.cfl = cfl;
    problem.dt = cfl * pl_problem_dx(&problem) / fabs(problem.speed);
    problem.reaction = fmax(problem.reaction, 0); /* the equation's own growth is no instability */
    return problem;
}

static bool runge_kutta_limit(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                              double *limit, struct pl_error *error)
{
    const struct pl_problem unit = at_cfl(*problem, 1);
    struct pl_runge_kutta method;
    struct pl_stencil z;
    if (!pl_runge_kutta_describe(plugin, &unit, &method, error) ||
        !pl_runge_kutta_z(&method, &unit, 1, &z, error)) {
        return false;
    }
    struct ray ray = {.r = &method.r, .stencil = &z, .norm = pl_weights_size(&z)};
    *limit = ray.norm > 0 ? least_mode_limit(&ray) : INFINITY;
    pl_stencil_free(&z);
    return true;
}

struct direct {
    const struct pintlab_plugin *plugin;
    const struct pl_problem *problem;
    double complex modes[SAMPLES + 1]; /* e^(i theta) */
};

/* A CFL number that the plugin refuses is beyond its limit too. */
static bool direct_is_stable(const void *subject, double cfl)
{
    const struct direct *direct = subject;
    const struct pl_problem problem = at_cfl(*direct->problem, cfl);
    struct pl_operator phi;
    struct pl_error refusal;
    if (!pl_direct_operator(direct->plugin, &problem, 1, &phi, &refusal)) {
        return false;
    }
    const struct pl_stencil *e = &phi.explicit_part;
    const struct pl_stencil *i = &phi.implicit_part;
    bool stable = true;
    for (size_t k = 0; stable && k <= SAMPLES; k++) {
        stable = is_bounded(pl_polynomial(e->weights, e->count, direct->modes[k]),
                            pl_polynomial(i->weights, i->count, direct->modes[k]) *
                                (1 + 1e-15 * cfl * cfl)); /* weights, and rounding, grow with cfl */
    }
    pl_operator_free(&phi);
    return stable;
}

static double direct_limit(const struct pintlab_plugin *plugin, const struct pl_problem *problem)
{
    struct direct direct = {.plugin = plugin, .problem = problem};
    for (size_t k = 0; k <= SAMPLES; k++) {
        direct.modes[k] = cexp(I * M_PI * (double)k / SAMPLES);
    }
    const double dx = pl_problem_dx(problem);
    const double norm =
        1 + (4 * problem->diffusion / dx + fabs(problem->reaction) * dx) / fabs(problem->speed);
    return first_unstable(direct_is_stable, &direct, smallest_cfl / norm, 1e3);
}

bool pl_cfl_limit(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                  double *limit, struct pl_error *error)
{
    *limit = NAN;
    if (problem->speed == 0) {
        return true;
    }
    switch (pl_descriptor_form(plugin)) {
    case PL_FORM_STEP: /* a finite limit is declared for pure advection */
        if (isinf(plugin->cfl_limit) ||
            (plugin->cfl_limit > 0 && problem->diffusion == 0 && problem->reaction <= 0)) {
            *limit = plugin->cfl_limit;
        }
        return true;
    case PL_FORM_PHI:
        *limit = direct_limit(plugin, problem);
        break;
    case PL_FORM_TABLEAU:
        if (!runge_kutta_limit(plugin, problem, limit, error)) {
            return false;
        }
    }
    if (*limit > 0 && isfinite(*limit)) { /* ten digits, so that a limit of 1/2 is exactly that */
        const double scale = pow(10, 9 - floor(log10(*limit)));
        *limit = round(*limit * scale) / scale;
    }
    return true;
}
