/* The von Neumann limit: the CFL number at which, coming from 0, some |lambda(theta)| first
 * exceeds 1. It takes all theta, so it holds on every grid with these spacings. */
#include "scheme/cfl_limit.h"

#include "problem/speed.h"
#include "scheme/differences.h"
#include "scheme/direct.h"
#include "scheme/tableau/growth.h"
#include "scheme/tableau/runge_kutta.h"

#include <math.h>

enum { SAMPLES = 64, REFINEMENTS = 30, HEADINGS = 16 };

/* Where a search starts, for |Z| <= 1. */
static const double small_cfl = 0x1p-7;

typedef bool stability_test(const void *subject, double cfl);

/* Where `is_stable` first fails from `start` on, and INFINITY if not before `high`. If it fails at
 * once, where it last holds below; and 0 if not down to `low`. */
static double first_unstable(stability_test *is_stable, const void *subject, double low,
                             double start, double high)
{
    double good = 0;
    double bad = start;
    while (is_stable(subject, bad)) {
        if (bad >= high) {
            return INFINITY;
        }
        good = bad;
        bad *= bad < 1e4 * start ? 1.15 : 2;
    }
    while (good == 0 && bad > low) {
        *(is_stable(subject, bad / 4) ? &good : &bad) = bad / 4;
    }
    while (good > 0 && bad - good > 1e-13 * bad) {
        const double middle = (good + bad) / 2;
        *(is_stable(subject, middle) ? &good : &bad) = middle;
    }
    return good;
}

/* A Runge-Kutta method's mode theta moves along the ray cfl z(theta). */
struct ray {
    struct pl_growth growth;
    struct pl_stencil first, second; /* of dx u_x and dx^2 u_xx */
    size_t dimensions;
    /* Their shares of Z at cfl 1. */
    double advection[PL_MAX_DIMENSIONS], diffusion[PL_MAX_DIMENSIONS], reaction;
    double heading[PL_MAX_DIMENSIONS]; /* a mode's angle along each axis is theta times this */
    double norm;                       /* a bound on |z| */
    double x, y;                       /* z */
};

static bool ray_is_stable(const void *subject, double cfl)
{
    const struct ray *ray = subject;
    return !pl_growth_at(&ray->growth, cfl * ray->x, cfl * ray->y);
}

static double mode_limit(struct ray *ray, double theta)
{
    ray->x = ray->y = 0;
    for (size_t a = 0; a < ray->dimensions; a++) {
        const double angle = theta * ray->heading[a];
        ray->x += ray->diffusion[a] * pl_symbol_real_part(&ray->second, fabs(angle)) -
                  ray->advection[a] * pl_symbol_real_part(&ray->first, fabs(angle));
        ray->y += ray->advection[a] * cimag(pl_stencil_symbol(&ray->first, angle));
    }
    ray->x -= ray->reaction;
    return first_unstable(ray_is_stable, ray, 1e-30 / ray->norm, small_cfl / ray->norm,
                          1e9 / ray->norm);
}

/* A golden-section search between `far` and `near`, given the limit `least` at `worst`. */
static double refined_limit(double (*limit_at)(struct ray *, double), struct ray *ray, double far,
                            double near, double worst, double least)
{
    for (size_t i = 0; i < REFINEMENTS && isfinite(least); i++) {
        if (fabs(near - worst) > fabs(far - worst)) {
            const double swap = far;
            far = near;
            near = swap;
        }
        const double trial = worst + 0.381966 * (far - worst);
        const double limit = limit_at(ray, trial);
        if (limit < least) {
            least = limit;
            near = worst;
            worst = trial;
        } else {
            far = trial;
        }
    }
    return least;
}

/* The least limit of sampled modes along the ray's heading, refined around the worst. Where
 * that is the longest, it is followed towards theta = 0. */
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
    while (worst > 0 && worst <= spacing) {
        const double limit = mode_limit(ray, worst / 2);
        if (limit >= least * (1 - 1e-12)) {
            break;
        }
        if (worst < 1e-9) { /* a limit that is not 0 has settled long before */
            return 0;
        }
        least = limit;
        worst /= 2;
    }
    const double far = fmax(worst - spacing, worst / 2);
    const double near = fmin(worst + fmin(worst, spacing), M_PI);
    return fmin(refined_limit(mode_limit, ray, far, near, worst, least), mode_limit(ray, 0));
}

/* The modes on the line from 0 to the edge of the square of angles, in this direction. */
static double heading_limit(struct ray *ray, double direction)
{
    const double longer = fmax(fabs(cos(direction)), fabs(sin(direction)));
    ray->heading[0] = cos(direction) / longer;
    ray->heading[1] = sin(direction) / longer;
    return least_mode_limit(ray);
}

/* Opposite modes grow alike, so half a turn covers all. */
static double least_heading_limit(struct ray *ray)
{
    const double spacing = M_PI / HEADINGS;
    double least = INFINITY;
    double worst = 0;
    for (size_t k = 0; k < HEADINGS && least > 0; k++) {
        const double limit = heading_limit(ray, (double)k * spacing);
        if (limit < least) {
            least = limit;
            worst = (double)k * spacing;
        }
    }
    return least > 0
               ? refined_limit(heading_limit, ray, worst - spacing, worst + spacing, worst, least)
               : 0;
}

static double cfl_speed(const struct pl_problem *problem)
{
    return pl_cfl_speed(&problem->grid, (const double[]){problem->speed, problem->speed_y});
}

static struct pl_problem at_cfl(struct pl_problem problem, double cfl)
{
    problem.cfl = cfl;
    problem.dt = cfl * problem.grid.axes[0].spacing / cfl_speed(&problem);
    problem.reaction = fmax(problem.reaction, 0); /* the equation's own growth is no instability */
    return problem;
}

static bool runge_kutta_limit(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                              double *limit, struct pl_error *error)
{
    const struct pl_problem unit = at_cfl(*problem, 1);
    struct pl_runge_kutta method;
    struct ray ray = {
        .dimensions = unit.grid.dimensions, .reaction = unit.reaction * unit.dt, .heading = {1}};
    if (!pl_runge_kutta_describe(plugin, &unit, &method, error) ||
        !pl_second_derivative(method.order, &ray.second, error)) {
        return false;
    }
    ray.growth = pl_growth_make(&method.r);
    ray.first = pl_stencil_view(&method.derivative);
    for (size_t a = 0; a < ray.dimensions; a++) {
        const double dx = unit.grid.axes[a].spacing;
        ray.advection[a] = fabs(pl_problem_cells(&unit, a));
        ray.diffusion[a] = unit.diffusion * unit.dt / (dx * dx);
        ray.norm += ray.advection[a] * pl_weights_size(&ray.first) +
                    ray.diffusion[a] * pl_weights_size(&ray.second);
    }
    ray.norm += ray.reaction;
    *limit = INFINITY;
    if (ray.norm > 0) {
        *limit = ray.dimensions > 1 ? least_heading_limit(&ray) : least_mode_limit(&ray);
    }
    pl_stencil_free(&ray.second);
    return true;
}

struct direct {
    const struct pintlab_plugin *plugin;
    const struct pl_problem *problem;
    double complex modes[SAMPLES + 1]; /* e^(i theta) */
    double tolerance;                  /* the growth in |lambda|^2 that counts as rounding */
};

/* For long waves a stencil's |symbol|^2 is about (sum of w)^2 (1 - variance theta^2). */
static double variance(const struct pl_stencil *stencil)
{
    const double mean = pl_stencil_moment(stencil, 1) / pl_stencil_moment(stencil, 0);
    return pl_stencil_moment(stencil, 2) / pl_stencil_moment(stencil, 0) - mean * mean;
}

/* Where constants keep their size, waves longer than any sampled one may still grow. */
static bool long_waves_grow(const struct pl_operator *phi, double cfl, double tolerance)
{
    const struct pl_stencil *e = &phi->explicit_part;
    const struct pl_stencil *i = &phi->implicit_part;
    const double size = (pl_weights_size(e) + pl_weights_size(i)) * (1 + cfl * cfl);
    return fabs(pl_stencil_moment(e, 0) / pl_stencil_moment(i, 0)) > 1 - 1e-13 &&
           variance(i) - variance(e) > tolerance * size * size / 4;
}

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
    const double rounding = 1 + 1e-15 * cfl * cfl; /* the weights grow with cfl */
    bool stable = !long_waves_grow(&phi, cfl, direct->tolerance);
    for (size_t k = 0; stable && k <= SAMPLES; k++) {
        const double complex above = pl_polynomial(e->weights, e->shape.count[0], direct->modes[k]);
        const double complex below =
            pl_polynomial(i->weights, i->shape.count[0], direct->modes[k]) * rounding;
        stable = creal(above * conj(above)) <= creal(below * conj(below)) * (1 + direct->tolerance);
    }
    pl_operator_free(&phi);
    return stable;
}

static double direct_limit(const struct pintlab_plugin *plugin, const struct pl_problem *problem)
{
    struct direct direct = {.plugin = plugin, .problem = problem, .tolerance = 1e-13};
    for (size_t k = 0; k <= SAMPLES; k++) {
        direct.modes[k] = cexp(I * M_PI * (double)k / SAMPLES);
    }
    const double dx = problem->grid.axes[0].spacing;
    const double norm =
        1 + (4 * problem->diffusion / dx + fabs(problem->reaction) * dx) / fabs(problem->speed);
    const double start = small_cfl / norm;
    const double limit = first_unstable(direct_is_stable, &direct, 1e-5 * start, start, 1e3);
    /* A small limit is true only if growth sets in steeply, and did not just hide in rounding. */
    direct.tolerance = 1e-10;
    return limit > 0 && limit < start && direct_is_stable(&direct, 2 * limit) ? 0 : limit;
}

bool pl_cfl_limit(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                  double *limit, struct pl_error *error)
{
    *limit = NAN;
    if (cfl_speed(problem) == 0) {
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

enum { PEAK_SAMPLES = 1 << 16 }; /* a few milliseconds */

/* The conservative form damps by each component's largest value at that time, wherever that is
 * reached. Replaces the velocity by those values. */
static bool take_largest_components(const struct pl_problem *problem, double t, double *velocity,
                                    struct pl_error *error)
{
    struct pl_problem moment = *problem;
    moment.start_time = t;
    moment.nt = 0;
    moment.times = NULL;
    for (size_t a = 0; a < problem->grid.dimensions; a++) {
        const char *formula = pl_problem_speed_formula(problem, a);
        struct pl_peak peak = {.size = velocity[a]};
        if (formula != NULL &&
            !pl_formula_peak(pl_speed_key(a), formula, &moment, PEAK_SAMPLES, &peak, error)) {
            return false;
        }
        velocity[a] = peak.size;
    }
    return true;
}

static bool largest_cfl(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                        struct pl_cfl_peak *peak, struct pl_error *error)
{
    struct pl_peak fastest;
    const bool damps_by_largest = problem->conservative && problem->grid.dimensions > 1;
    if (!pl_velocity_peak(problem, PEAK_SAMPLES, &fastest, error) ||
        (damps_by_largest &&
         !take_largest_components(problem, fastest.t, fastest.velocity, error))) {
        return false;
    }
    struct pl_problem frozen = *problem;
    frozen.speed = fabs(fastest.velocity[0]);
    frozen.speed_y = fabs(fastest.velocity[1]);
    *peak = (struct pl_cfl_peak){.cfl = fastest.size * fastest.step / problem->grid.axes[0].spacing,
                                 .x = {fastest.x[0], fastest.x[1]},
                                 .t = fastest.t};
    const bool ok = pl_cfl_limit(plugin, &frozen, &peak->limit, error);
    if (damps_by_largest) {
        peak->limit *= fastest.size / pl_cfl_speed(&problem->grid, fastest.velocity);
    }
    return ok;
}

/* Diffusion and reaction lower the limit for a lower speed, so the longest step may break it though
 * its CFL number is not the largest. */
bool pl_cfl_peak(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                 struct pl_cfl_peak *peak, struct pl_error *error)
{
    if (!largest_cfl(plugin, problem, peak, error)) {
        return false;
    }
    if (problem->times == NULL || (problem->diffusion == 0 && problem->reaction <= 0)) {
        return true;
    }
    const size_t n = pl_problem_longest_step(problem);
    struct pl_problem step = *problem;
    step.nt = 1;
    step.times = NULL;
    step.start_time = pl_problem_time(problem, 1, n);
    step.dt = pl_problem_step(problem, 1, n);
    struct pl_cfl_peak longest;
    if (!largest_cfl(plugin, &step, &longest, error)) {
        return false;
    }
    if (longest.cfl / longest.limit > peak->cfl / peak->limit) {
        *peak = longest;
    }
    return true;
}
