/* The Lorenz system x' = sigma (y - x), y' = x (rho - z) - y, z' = x y - beta z, by the classical
 * Runge-Kutta method. It gives the action of its step's Jacobian: that is the same method, applied
 * to the system together with its linearization. */
#include <pintlab/plugin.h>

enum { SIZE = 3, WITH_TANGENT = 2 * SIZE, STAGES = 4 };

static const double sigma = 10, beta = 8.0 / 3;

/* The rate of the state u[0..2], and if there is one, of the tangent v after it. */
static void rate(double rho, size_t count, const double *u, double *f)
{
    f[0] = sigma * (u[1] - u[0]);
    f[1] = u[0] * (rho - u[2]) - u[1];
    f[2] = u[0] * u[1] - beta * u[2];
    if (count == WITH_TANGENT) {
        const double *v = u + SIZE;
        f[3] = sigma * (v[1] - v[0]);
        f[4] = v[0] * (rho - u[2]) - u[0] * v[2] - v[1];
        f[5] = v[0] * u[1] + u[0] * v[1] - beta * v[2];
    }
}

static void runge_kutta(struct pintlab_context *context, double dt, size_t count, const double *u,
                        double *next)
{
    static const double nodes[STAGES] = {0, 0.5, 0.5, 1};
    static const double weights[STAGES] = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    const double rho = pintlab_option_number(context, "rho");
    double stage[WITH_TANGENT] = {0};
    double f[WITH_TANGENT] = {0};
    for (size_t s = 0; s < STAGES; s++) {
        for (size_t i = 0; i < count; i++) {
            stage[i] = u[i] + nodes[s] * dt * f[i];
        }
        rate(rho, count, stage, f);
        for (size_t i = 0; i < count; i++) {
            next[i] = (s == 0 ? u[i] : next[i]) + weights[s] * dt * f[i];
        }
    }
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)t;
    runge_kutta(context, dt, SIZE, u, next);
    return PINTLAB_SUCCESS;
}

static int jacobian(struct pintlab_context *context, double t, double dt, const double *u,
                    const double *v, double *product)
{
    (void)t;
    const double both[WITH_TANGENT] = {u[0], u[1], u[2], v[0], v[1], v[2]};
    double next[WITH_TANGENT];
    runge_kutta(context, dt, WITH_TANGENT, both, next);
    for (size_t i = 0; i < SIZE; i++) {
        product[i] = next[SIZE + i];
    }
    return PINTLAB_SUCCESS;
}

static size_t state_size(struct pintlab_context *context)
{
    (void)context;
    return SIZE;
}

/* Near the attractor of rho = 28. */
static int initial(struct pintlab_context *context, double *u)
{
    (void)context;
    u[0] = -8;
    u[1] = 8;
    u[2] = 27;
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "lorenz",
    .description = "The Lorenz system by RK4; set final_time and nt",
    .order = 4,
    .default_cfl = 0.25,
    .flags = PINTLAB_TIME_INVARIANT | PINTLAB_UNEVEN_STEPS,
    .options = {{.name = "rho", .default_value = 28, .help = "the Rayleigh number"}},
    .step = step,
    .state_size = state_size,
    .initial = initial,
    .jacobian = jacobian,
};
