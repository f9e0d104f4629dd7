/* What a pintlab plugin includes, in C or C++. The manual's plugins.md has the whole contract.
 *
 * A plugin defines one descriptor, PINTLAB_PLUGIN, and gives its method in one of three forms:
 *   a Butcher tableau and a stencil   .tableau and .derivative, or .describe to compute them
 *   Phi_E and Phi_I                   .phi
 *   a step of its own                 .step
 *
 * Growth: a field that is zero is absent. Later releases append to pintlab_plugin and
 * pintlab_context, and give meaning to the `reserved` words of the structs inside them. */
#ifndef PINTLAB_PLUGIN_H
#define PINTLAB_PLUGIN_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __cplusplus
#define PINTLAB_EXTERN extern "C"
#define PINTLAB_ZERO = {} /* so that C++, like C, lets an initializer leave a field out */
#else
#define PINTLAB_EXTERN extern
#define PINTLAB_ZERO
#endif

enum {
    PINTLAB_ABI_VERSION = 1, /* changes only when old plugins can no longer be loaded */
    PINTLAB_MAX_STAGES = 16,
    PINTLAB_MAX_WEIGHTS = 128,
    PINTLAB_MAX_OPTIONS = 16,
    PINTLAB_MESSAGE_SIZE = 512
};

/* What a callback returns. Only `exact` may return PINTLAB_UNKNOWN. */
enum { PINTLAB_SUCCESS = 0, PINTLAB_FAILURE = 1, PINTLAB_UNKNOWN = 2 };

/* Bits of `flags`. */
enum {
    PINTLAB_LINEAR = 1,          /* step(a u + b v) = a step(u) + b step(v): there is no source */
    PINTLAB_SHIFT_INVARIANT = 2, /* the same at every time, and every point of a periodic grid */
    PINTLAB_USES_DIFFUSION = 4,  /* .step or .phi takes account of context->diffusion */
    PINTLAB_USES_REACTION = 8,   /* and of context->reaction */
    PINTLAB_AFFINE = 16,         /* step(u) = A u + g: linear but for a source or boundary values */
    PINTLAB_TIME_INVARIANT = 32, /* the step, or an affine step's A, is the same at every time */
    PINTLAB_UNEVEN_STEPS = 64,   /* dt may change from step to step: nothing kept depends on it */
    PINTLAB_USES_START_TIME = 128, /* .initial and .exact take account of context->start_time */
    PINTLAB_OFF_GRID = 256,  /* a state is no function on the grid, even if it has nx values */
    PINTLAB_SERVES_2D = 512, /* .step takes the 2-D grid of the key ny, as well as the 1-D one */
    PINTLAB_NEEDS_2D = 1024  /* .step takes only the 2-D grid */
};

struct pintlab_tableau {
    size_t stages PINTLAB_ZERO;
    double a[PINTLAB_MAX_STAGES][PINTLAB_MAX_STAGES] PINTLAB_ZERO;
    double b[PINTLAB_MAX_STAGES] PINTLAB_ZERO;
    uint64_t reserved[4] PINTLAB_ZERO;
};

/* (S u)_j = sum over k < count of weights[k] u_{j + first_offset + k}. Write it for a positive
 * speed, where upwind offsets are negative; pintlab mirrors it for a negative one. */
struct pintlab_stencil {
    ptrdiff_t first_offset PINTLAB_ZERO;
    size_t count PINTLAB_ZERO;
    double weights[PINTLAB_MAX_WEIGHTS] PINTLAB_ZERO;
    uint64_t reserved[4] PINTLAB_ZERO;
};

/* Declares the key option.NAME: a number, or text if it has a `default_text`. */
struct pintlab_option {
    const char *name PINTLAB_ZERO;
    double default_value PINTLAB_ZERO;
    const char *default_text PINTLAB_ZERO;
    const char *help PINTLAB_ZERO;
    uint64_t reserved[4] PINTLAB_ZERO;
};

/* The first argument of every callback. Each thread has its own on each level. A plugin may
 * write `data` and what `scratch` points to, and reads the rest. */
struct pintlab_context {
    size_t size;   /* of this struct in the pintlab that is running */
    size_t nx;     /* the grid is x_j = -1 + j dx, j < nx */
    size_t points; /* values in a state: nx ny components, or what state_size says */
    size_t level;  /* 0 is the fine level */
    double dx, dt; /* dt is this level's; with uneven steps, that of the step at hand */
    double final_time;
    double speed, diffusion, reaction;
    void *user_data; /* the descriptor's, the same for all threads */
    void *data;      /* the plugin's own, from setup to teardown */
    double *scratch; /* scratch_states * points values, which hold nothing between calls */

    /* Used through the functions below. */
    char *message;
    double (*option)(struct pintlab_context *context, const char *name);
    const char *(*option_text)(struct pintlab_context *context, const char *name);
    double (*initial)(struct pintlab_context *context, double x);

    double start_time; /* of the initial value */

    /* For a plugin with PINTLAB_SERVES_2D or PINTLAB_NEEDS_2D. A pintlab whose context ends before
     * these fields refuses both flags. On the 1-D grid, ny and fine_ny are 1, and speed_y is 0. */
    size_t ny;      /* y_k = -1 + k dy, k < ny; a state is u[(k * nx + j) * components + c] */
    size_t fine_ny; /* in .restriction and .interpolation, what goes with fine_nx */
    double dy, speed_y;
    double (*initial_2d)(struct pintlab_context *context, double x, double y);
};

struct pintlab_abi {
    uint32_t version, size;
};

struct pintlab_plugin {
    struct pintlab_abi abi PINTLAB_ZERO; /* always PINTLAB_ABI */
    const char *name PINTLAB_ZERO;
    const char *description PINTLAB_ZERO;
    size_t order PINTLAB_ZERO; /* of accuracy, as dt and dx shrink together */
    double default_cfl PINTLAB_ZERO;
    double cfl_limit PINTLAB_ZERO; /* of .step, if known; pintlab derives that of the others */
    uint64_t flags PINTLAB_ZERO;
    void *user_data PINTLAB_ZERO; /* for a program that hands the library a descriptor */
    struct pintlab_option options[PINTLAB_MAX_OPTIONS] PINTLAB_ZERO;

    /* A Runge-Kutta method, and the stencil of dx u_x. `describe` gets copies of the two, to fill
     * in or change from the options. */
    struct pintlab_tableau tableau PINTLAB_ZERO;
    struct pintlab_stencil derivative PINTLAB_ZERO;
    int (*describe)(struct pintlab_context *context, struct pintlab_tableau *tableau,
                    struct pintlab_stencil *derivative) PINTLAB_ZERO;

    /* Phi_I u^{n+1} = Phi_E u^n at a CFL number >= 0. Phi_I arrives as the identity. */
    int (*phi)(struct pintlab_context *context, double cfl, struct pintlab_stencil *explicit_part,
               struct pintlab_stencil *implicit_part) PINTLAB_ZERO;

    /* Writes to `next` the state at t + dt, given `u` at t. The two do not overlap. */
    int (*step)(struct pintlab_context *context, double t, double dt, const double *u,
                double *next) PINTLAB_ZERO;

    /* Optional, beside `step`. */
    size_t scratch_states PINTLAB_ZERO;
    size_t (*state_size)(struct pintlab_context *context) PINTLAB_ZERO;
    int (*initial)(struct pintlab_context *context, double *u) PINTLAB_ZERO;
    int (*exact)(struct pintlab_context *context, double t, double *u) PINTLAB_ZERO;
    int (*setup)(struct pintlab_context *context) PINTLAB_ZERO;
    void (*teardown)(struct pintlab_context *context) PINTLAB_ZERO;

    /* Of a system: the values at each grid point, stored as u[j * components + c]. 0 means 1. */
    size_t components PINTLAB_ZERO;

    /* Writes to `product` the derivative of the step at `u` in the direction `v`. Without it,
     * coarse: newton takes finite differences. The three do not overlap. */
    int (*jacobian)(struct pintlab_context *context, double t, double dt, const double *u,
                    const double *v, double *product) PINTLAB_ZERO;

    /* Writes to `u` the first iterate at time t, for guess: plugin. */
    int (*guess)(struct pintlab_context *context, double t, double *u) PINTLAB_ZERO;

    /* For space_coarsening, both or neither: linear maps between the context's grid and a finer
     * one of `fine_nx`. The two states do not overlap. */
    int (*restriction)(struct pintlab_context *context, size_t fine_nx, const double *fine,
                       double *coarse) PINTLAB_ZERO;
    int (*interpolation)(struct pintlab_context *context, size_t fine_nx, const double *coarse,
                         double *fine) PINTLAB_ZERO;

    /* Refuses options or a grid that the step cannot take, before a sweep begins. It is called
     * often and without `setup`, so keep it cheap. */
    int (*validate)(struct pintlab_context *context) PINTLAB_ZERO;
};

/* clang-format off */
#define PINTLAB_ABI {PINTLAB_ABI_VERSION, sizeof(struct pintlab_plugin)}
/* clang-format on */

/* Opens the definition of the descriptor: PINTLAB_PLUGIN = {.abi = PINTLAB_ABI, ...}; */
#define PINTLAB_PLUGIN                                                                             \
    PINTLAB_EXTERN __attribute__((visibility("default")))                                          \
    const struct pintlab_plugin pintlab_descriptor;                                                \
    const struct pintlab_plugin pintlab_descriptor

/* The value of a declared option. Asking for any other fails the callback. */
static inline double pintlab_option_number(struct pintlab_context *context, const char *name)
{
    return context->option(context, name);
}

static inline const char *pintlab_option_text(struct pintlab_context *context, const char *name)
{
    return context->option_text(context, name);
}

/* The experiment's `initial` at any x, extended with period 2. */
static inline double pintlab_initial(struct pintlab_context *context, double x)
{
    return context->initial(context, x);
}

/* The same at any (x, y). On the 1-D grid, y has no effect. */
static inline double pintlab_initial_2d(struct pintlab_context *context, double x, double y)
{
    return context->size > offsetof(struct pintlab_context, initial_2d)
               ? context->initial_2d(context, x, y)
               : context->initial(context, x);
}

/* Says why a callback fails: return pintlab_fail(context, "theta is %g", theta); */
__attribute__((format(printf, 2, 3))) static inline int
pintlab_fail(struct pintlab_context *context, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(context->message, PINTLAB_MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    return PINTLAB_FAILURE;
}

#endif
