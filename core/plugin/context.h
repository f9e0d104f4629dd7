/* pintlab's side of the context that a plugin's callbacks get. It must not be moved once open. */
#ifndef PINTLAB_PLUGIN_CONTEXT_H
#define PINTLAB_PLUGIN_CONTEXT_H

#include "grid/grid.h"
#include "plugin/descriptor.h"

#include <fenv.h>

/* option.NAME, as text. One that the plugin declares as a number arrives as a plain number. */
struct pl_option {
    const char *name, *value;
};

struct pl_context {
    struct pintlab_context shown; /* first, so that the plugin's pointer leads back here */
    const struct pintlab_plugin *plugin;
    struct pl_grid grid;
    const char *initial_text;     /* as for pl_initial_create */
    const double *initial_values; /* in place of that formula, on `initial_grid`; or NULL */
    struct pl_grid initial_grid;
    double numbers[PINTLAB_MAX_OPTIONS];
    const char *texts[PINTLAB_MAX_OPTIONS];
    bool was_read[PINTLAB_MAX_OPTIONS];
    struct pl_expression *initial; /* made when first asked for */
    double *scratch;
    femode_t modes; /* the rounding and flushing that a callback finds, and must not change */
    bool is_set_up;
    bool request_failed; /* the plugin asked for what it cannot have, and `message` says why */
    char message[PINTLAB_MESSAGE_SIZE];
};

/* Completes a context that has its plugin, its grid, its initial value and the problem's other
 * numbers in `shown`. Close it even where this fails. */
bool pl_context_open(struct pl_context *context, const struct pl_option *options, size_t count,
                     struct pl_error *error);

/* Makes an open context ready to step states of `points` values. It allocates `scratch` unless
 * the caller has set shown.scratch. */
bool pl_context_set_up(struct pl_context *context, size_t points, struct pl_error *error);

void pl_context_close(struct pl_context *context);

/* Follows each callback, and takes what it returned; a failure gets the plugin's message. */
bool pl_context_check(struct pl_context *context, int status, const char *callback,
                      struct pl_error *error);

/* One step from time t. A failure names the time and the level. */
bool pl_context_step(struct pl_context *context, double t, const double *u, double *next,
                     struct pl_error *error);

/* The plugin's `jacobian` of that step. */
bool pl_context_jacobian(struct pl_context *context, double t, const double *u, const double *v,
                         double *product, struct pl_error *error);

/* The plugin's two transfers, on a coarse level's context. */
bool pl_context_restrict(struct pl_context *context, const struct pl_grid *finer,
                         const double *fine, double *coarse, struct pl_error *error);
bool pl_context_interpolate(struct pl_context *context, const struct pl_grid *finer,
                            const double *coarse, double *fine, struct pl_error *error);

#endif
