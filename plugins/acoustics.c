/* Sound in a layered periodic medium: p_t + K(x) u_x = 0 and rho(x) u_t + p_x = 0.
 *
 * A system of two components, the pressure p and the velocity u, which alternate in a state. The
 * medium is given by its speed of sound c = sqrt(K / rho) and its impedance Z = rho c. Godunov's
 * method splits the jump between two cells into a wave that goes left and one that goes right. For
 * another medium, change `medium`. */
#include <pintlab/plugin.h>

#include <math.h>
#include <stdlib.h>

enum { P, U, COMPONENTS };

struct cell {
    double impedance, courant; /* Z, and c dt / dx */
};

/* Layers of two materials take turns. The first has Z = 1 and c = |speed|. */
static struct cell medium(struct pintlab_context *context, size_t j)
{
    const double layers = pintlab_option_number(context, "layers");
    const int is_first = fmod(floor(layers * ((double)j + 0.5) / (double)context->nx), 2) == 0;
    const double courant = fabs(context->speed) * context->dt / context->dx;
    return is_first ? (struct cell){1, courant}
                    : (struct cell){pintlab_option_number(context, "impedance"),
                                    courant / pintlab_option_number(context, "slowness")};
}

static int validate(struct pintlab_context *context)
{
    if (!(pintlab_option_number(context, "impedance") > 0 &&
          pintlab_option_number(context, "slowness") >= 1)) {
        return pintlab_fail(context, "the impedance must be positive, and the slowness at least 1");
    }
    return PINTLAB_SUCCESS;
}

static int setup(struct pintlab_context *context)
{
    struct cell *cells = calloc(context->nx, sizeof *cells);
    if (cells == NULL) {
        return pintlab_fail(context, "out of memory");
    }
    for (size_t j = 0; j < context->nx; j++) {
        cells[j] = medium(context, j);
    }
    context->data = cells;
    return PINTLAB_SUCCESS;
}

static void teardown(struct pintlab_context *context)
{
    free(context->data);
}

static int step(struct pintlab_context *context, double t, double dt, const double *u, double *next)
{
    (void)t;
    (void)dt;
    const struct cell *cells = context->data;
    const size_t nx = context->nx;
    for (size_t j = 0; j < nx; j++) {
        const size_t left = j > 0 ? j - 1 : nx - 1;
        const size_t right = j + 1 < nx ? j + 1 : 0;
        const double *here = u + COMPONENTS * j;
        const double *before = u + COMPONENTS * left;
        const double *after = u + COMPONENTS * right;
        const double z = cells[j].impedance;
        const double z_before = cells[left].impedance;
        const double z_after = cells[right].impedance;
        /* The strengths of the two waves that enter this cell, (Z, 1) and (-Z, 1). */
        const double from_left =
            (here[P] - before[P] + z_before * (here[U] - before[U])) / (z_before + z);
        const double from_right =
            (here[P] - after[P] + z_after * (after[U] - here[U])) / (z + z_after);
        next[COMPONENTS * j + P] = here[P] - cells[j].courant * z * (from_left + from_right);
        next[COMPONENTS * j + U] = here[U] - cells[j].courant * (from_left - from_right);
    }
    return PINTLAB_SUCCESS;
}

/* A pulse of pressure in the first layer, and all at rest. */
static int initial(struct pintlab_context *context, double *u)
{
    for (size_t j = 0; j < context->nx; j++) {
        const double x = -1 + (double)j * context->dx;
        u[COMPONENTS * j + P] = exp(-200 * (x + 0.75) * (x + 0.75));
        u[COMPONENTS * j + U] = 0;
    }
    return PINTLAB_SUCCESS;
}

PINTLAB_PLUGIN = {
    .abi = PINTLAB_ABI,
    .name = "acoustics",
    .description = "Pressure and velocity of sound in a layered medium, by Godunov's method",
    .order = 1,
    .default_cfl = 0.85,
    .cfl_limit = 1,
    .flags = PINTLAB_LINEAR | PINTLAB_TIME_INVARIANT,
    .components = COMPONENTS,
    .options = {{.name = "layers", .default_value = 4, .help = "how many, of equal thickness"},
                {.name = "impedance", .default_value = 3, .help = "of every second layer"},
                {.name = "slowness",
                 .default_value = 2,
                 .help = "how many times slower sound is in those layers"}},
    .step = step,
    .initial = initial,
    .setup = setup,
    .teardown = teardown,
    .validate = validate,
};
