/* pintlab's side of the context that a plugin's callbacks get. It must not be moved once open. */
#ifndef PINTLAB_SCHEME_CONTEXT_H
#define PINTLAB_SCHEME_CONTEXT_H

#include "base/expression.h"
#include "scheme/descriptor.h"
#include "scheme/scheme.h"

struct pl_context {
    struct pintlab_context shown; /* first, so that the plugin's pointer leads back here */
    const struct pl_scheme *scheme;
    const struct pl_problem *problem;
    double numbers[PINTLAB_MAX_OPTIONS];
    const char *texts[PINTLAB_MAX_OPTIONS];
    struct pl_expression *initial; /* made when first asked for */
    double *scratch;
    bool is_set_up;
    bool is_misused; /* a request of the plugin's has failed, and `message` says why */
    char message[PINTLAB_MESSAGE_SIZE];
};

/* Resolves the options, for steps of stride dt. Close it even where this fails. */
bool pl_context_open(struct pl_context *context, const struct pl_scheme *scheme,
                     const struct pl_problem *problem, size_t level, size_t stride,
                     struct pl_error *error);

/* Makes an open context ready to step states of `points` values. It allocates `scratch` unless
 * the caller has set shown.scratch. */
bool pl_context_set_up(struct pl_context *context, size_t points, struct pl_error *error);

void pl_context_close(struct pl_context *context);

/* Takes what the named callback returned; a failure gets the plugin's message. */
bool pl_context_outcome(struct pl_context *context, int status, const char *callback,
                        struct pl_error *error);

/* One step from time t. A failure names the time and the level. */
bool pl_context_step(struct pl_context *context, double t, const double *u, double *next,
                     struct pl_error *error);

#endif
