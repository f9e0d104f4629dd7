/* Burgers' equation u_t + (speed u^2 / 2)_x = diffusion u_xx on the periodic grid.
 *
 * Backward Euler with the Engquist-Osher flux is conservative and monotone for every dt, so it
 * captures shocks, and the same step serves the coarse levels. Newton's method solves it. */
#include <pintlab/plugin.h>

#include <math.h>

enum { LOWER, DIAGONAL, UPPER, CHANGE, BORDER, SCRATCH_STATES };
enum { NEWTON_ITERATIONS = 100, BISECTIONS = 60, SHOCK_SAMPLES = 4096 };

/* Solves a periodic tridiagonal system in place of x. The leading n - 1 rows are solved for x and
 * for the last column, which leaves one equation for the last unknown. No pivoting is needed, as
 * the diagonal dominates each column. */
static void solve_periodic(size_t n, const double *lower, double *diagonal, const double *upper,
                           double *x, double *border)
{
    const size_t last = n - 1;
    for (size_t j = 0; j < last; j++) {
        border[j] = (j == 0 ? lower[0] : 0) + (j + 1 == last ? upper[j] : 0);
    }
    for (size_t j = 1; j < last; j++) {
        const double factor = lower[j] / diagonal[j - 1];
        diagonal[j] -= factor * upper[j - 1];
        x[j] -= factor * x[j - 1];
        border[j] -= factor * border[j - 1];
    }
    for (size_t j = last; j-- > 0;) {
        x[j] = (x[j] - (j + 1 < last ? upper[j] * x[j + 1] : 0)) / diagonal[j];
        border[j] = (border[j] - (j + 1 < last ? upper[j] * border[j + 1] : 0)) / diagonal[j];
    }
    x[last] = (x[last] - upper[last] * x[0] - lower[last] * x[last - 1]) /
              (diagonal[last] - upper[last] * border[0] - lower[last] * border[last - 1]);
    for (size_t j = 0; j < last; j++) {
        x[j] -= border[j] * x[last];
    }
}

/* Improves the guess v at the new state, and returns the change, relative to 1 + |v|. */
static double newton_iteration(struct pintlab_context *context, double dt, const double *u,
                               double *v)
{
    const size_t n = context->nx;
    const double c = context->speed * dt / context->dx;
    const double d = context->diffusion * dt / (context->dx * context->dx);
    double *lower = context->scratch + LOWER * n;
    double *diagonal = context->scratch + DIAGONAL * n;
    double *upper = context->scratch + UPPER * n;
    double *change = context->scratch + CHANGE * n;
    for (size_t j = 0; j < n; j++) {
        const double left = v[j > 0 ? j - 1 : n - 1];
        const double right = v[j + 1 < n ? j + 1 : 0];
        /* Wave speeds in cells a step: into this cell from each side, and out of it. */
        const double from_left = c * left > 0 ? c * left : 0;
        const double from_right = c * right < 0 ? -c * right : 0;
        const double out = fabs(c * v[j]);
        lower[j] = -from_left - d;
        diagonal[j] = 1 + out + 2 * d;
        upper[j] = -from_right - d;
        change[j] = u[j] - v[j] - (out * v[j] - from_left * left - from_right * right) / 2 +
                    d * (left - 2 * v[j] + right);
    }
    solve_periodic(n, lower, diagonal, upper, change, context->scratch + BORDER * n);
    double total = 0;
    for (size_t j = 0; j < n; j++) {
        v[j] += change[j];
        total += fabs(change[j]) / (1 + fabs(v[j]));
    }
    return total;
}

static int validate(struct pintlab_context *context)
{
    return context->nx >= 2 ? PINTLAB_SUCCESS
                            : pintlab_fail(context, "it needs an nx of 2 or more");
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)t;
    for (size_t j = 0; j < context->nx; j++) {
        next[j] = u[j];
    }
    for (int i = 0; i < NEWTON_ITERATIONS; i++) {
        if (newton_iteration(context, dt, u, next) < 1e-9) { /* what is left is its square */
            return PINTLAB_SUCCESS;
        }
    }
    return pintlab_fail(context, "Newton's method did not converge; lower cfl, m or levels");
}

/* Where the characteristic that starts at x is at time t. */
static double arrival(struct pintlab_context *context, double x, double t)
{
    return x + context->speed * pintlab_initial(context, x) * t;
}

/* Without diffusion, and until two characteristics cross, u is constant along each. */
static int exact(struct pintlab_context *context, double t, double *u)
{
    const double spacing = 2.0 / SHOCK_SAMPLES;
    for (int i = 0; i < SHOCK_SAMPLES; i++) {
        if (context->diffusion != 0 ||
            arrival(context, (i + 1) * spacing, t) <= arrival(context, i * spacing, t)) {
            return PINTLAB_UNKNOWN;
        }
    }
    for (size_t j = 0; j < context->nx; j++) {
        const double x = -1 + (double)j * context->dx;
        double start = x - arrival(context, 0, t) - 2; /* no two travel 2 more than each other */
        for (int i = 0; i < BISECTIONS; i++) {
            const double middle = start + ldexp(2, -i);
            start = arrival(context, middle, t) <= x ? middle : start;
        }
        u[j] = pintlab_initial(context, start);
    }
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "burgers",
    .description = "Burgers' equation by backward Euler and the Engquist-Osher flux",
    .order = 1,
    .default_cfl = 0.5,
    .cfl_limit = INFINITY,
    .flags = PINTLAB_USES_DIFFUSION | PINTLAB_UNEVEN_STEPS,
    .step = step,
    .scratch_states = SCRATCH_STATES,
    .exact = exact,
    .validate = validate,
};
