#include "plugin/context.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"
#include "plugin/initial.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static struct pl_context *context_of(struct pintlab_context *shown)
{
    return (struct pl_context *)shown;
}

/* The index of a declared option of that type, or else PINTLAB_MAX_OPTIONS. */
static size_t find_option(struct pl_context *context, const char *name, bool is_number)
{
    const struct pintlab_option *options = context->plugin->options;
    for (size_t i = 0; i < PINTLAB_MAX_OPTIONS && options[i].name != NULL; i++) {
        if (pl_name_equal(options[i].name, name) &&
            is_number == (options[i].default_text == NULL)) {
            context->was_read[i] = true;
            return i;
        }
    }
    pintlab_fail(&context->shown, "it asks for the %s option '%s'; declare that in .options",
                 is_number ? "number" : "text", name);
    context->request_failed = true;
    return PINTLAB_MAX_OPTIONS;
}

static double option_number(struct pintlab_context *shown, const char *name)
{
    const size_t i = find_option(context_of(shown), name, true);
    return i < PINTLAB_MAX_OPTIONS ? context_of(shown)->numbers[i] : NAN;
}

static const char *option_text(struct pintlab_context *shown, const char *name)
{
    const size_t i = find_option(context_of(shown), name, false);
    return i < PINTLAB_MAX_OPTIONS ? context_of(shown)->texts[i] : "";
}

static double initial_2d(struct pintlab_context *shown, double x, double y)
{
    struct pl_context *context = context_of(shown);
    const double position[] = {x, y};
    if (context->initial_values != NULL) {
        return pl_nearest_value(&context->initial_grid, context->initial_values, position);
    }
    struct pl_error error;
    double value = NAN;
    if (context->initial == NULL) {
        context->initial =
            pl_initial_create(context->initial_text, context->grid.dimensions, &error);
    }
    if (context->initial == NULL ||
        !pl_initial_at(context->initial, &context->grid, position, &value, &error)) {
        pintlab_fail(shown, "%.*s", PINTLAB_MESSAGE_SIZE - 1, error.message);
        context->request_failed = true;
    }
    return value;
}

static double initial_1d(struct pintlab_context *shown, double x)
{
    if (context_of(shown)->grid.dimensions > 1) {
        pintlab_fail(shown, "it calls pintlab_initial on the 2-D grid; call pintlab_initial_2d");
        context_of(shown)->request_failed = true;
        return NAN;
    }
    return shown->initial_2d(shown, x, 0);
}

bool pl_context_open(struct pl_context *context, const struct pl_option *options, size_t count,
                     struct pl_error *error)
{
    const struct pintlab_plugin *plugin = context->plugin;
    struct pintlab_context *shown = &context->shown;
    (void)fegetmode(&context->modes);
    shown->size = sizeof *shown;
    shown->user_data = plugin->user_data;
    shown->message = context->message;
    shown->option = option_number;
    shown->option_text = option_text;
    shown->initial = initial_1d;
    shown->initial_2d = initial_2d;
    shown->nx = context->grid.axes[0].size;
    shown->dx = context->grid.axes[0].spacing;
    shown->ny = shown->fine_ny = context->grid.axes[1].size;
    shown->dy = context->grid.axes[1].spacing;
    for (size_t i = 0; i < pl_descriptor_option_count(plugin); i++) {
        const struct pintlab_option *option = &plugin->options[i];
        context->numbers[i] = option->default_value;
        context->texts[i] = option->default_text;
        for (size_t k = 0; k < count; k++) {
            const char *value = options[k].value;
            if (pl_name_equal(options[k].name, option->name)) {
                context->texts[i] = value;
                if (option->default_text == NULL && !pl_number_parse(value, &context->numbers[i])) {
                    pl_error_set(error, NULL, "option.%s of '%s' is '%s'; give a number",
                                 option->name, plugin->name, value);
                    error->option = option->name;
                    return false;
                }
            }
        }
    }
    return true;
}

bool pl_context_set_up(struct pl_context *context, size_t points, struct pl_error *error)
{
    const struct pintlab_plugin *plugin = context->plugin;
    struct pintlab_context *shown = &context->shown;
    shown->points = points;
    if (shown->scratch == NULL && plugin->scratch_states > 0) {
        context->scratch = pl_allocate(plugin->scratch_states, points * sizeof(double), error);
        shown->scratch = context->scratch;
        if (context->scratch == NULL) {
            return false;
        }
    }
    const int status = plugin->setup != NULL ? plugin->setup(shown) : PINTLAB_SUCCESS;
    context->is_set_up = status == PINTLAB_SUCCESS;
    return pl_context_check(context, status, "setup", error);
}

void pl_context_close(struct pl_context *context)
{
    const struct pintlab_plugin *plugin = context->plugin;
    if (context->is_set_up && plugin->teardown != NULL) {
        (void)fegetmode(&context->modes);
        plugin->teardown(&context->shown);
        (void)fesetmode(&context->modes);
    }
    pl_expression_destroy(context->initial);
    free(context->scratch);
}

/* The only option that the plugin has read and that is not at its default; or else NULL. */
static const char *suspect_option(const struct pl_context *context)
{
    const char *suspect = NULL;
    size_t count = 0;
    for (size_t i = 0; i < PINTLAB_MAX_OPTIONS; i++) {
        const struct pintlab_option *option = &context->plugin->options[i];
        if (context->was_read[i] &&
            (option->default_text != NULL ? strcmp(context->texts[i], option->default_text) != 0
                                          : context->numbers[i] != option->default_value)) {
            suspect = option->name;
            count++;
        }
    }
    return count == 1 ? suspect : NULL;
}

bool pl_context_check(struct pl_context *context, int status, const char *callback,
                      struct pl_error *error)
{
    (void)fesetmode(&context->modes);
    if (status == PINTLAB_SUCCESS && !context->request_failed) {
        return true;
    }
    const char *name = context->plugin->name;
    if (context->message[0] == '\0') {
        pintlab_fail(&context->shown, "it returned %d, and gave no reason with pintlab_fail",
                     status);
    }
    pl_error_set(error, "scheme", "the plugin '%s' failed in %s: %.*s", name, callback,
                 PINTLAB_MESSAGE_SIZE, context->message);
    error->option = suspect_option(context);
    context->message[0] = '\0';
    context->request_failed = false;
    return false;
}

bool pl_context_step(struct pl_context *context, double t, const double *u, double *next,
                     struct pl_error *error)
{
    struct pintlab_context *shown = &context->shown;
    (void)fegetmode(&context->modes);
    const int status = context->plugin->step(shown, t, shown->dt, u, next);
    (void)fesetmode(&context->modes);
    if (status == PINTLAB_SUCCESS && !context->request_failed) {
        return true;
    }
    char callback[96];
    snprintf(callback, sizeof callback, "its step from t = %.9g on level %zu", t, shown->level);
    return pl_context_check(context, status, callback, error);
}

bool pl_context_jacobian(struct pl_context *context, double t, const double *u, const double *v,
                         double *product, struct pl_error *error)
{
    struct pintlab_context *shown = &context->shown;
    (void)fegetmode(&context->modes);
    const int status = context->plugin->jacobian(shown, t, shown->dt, u, v, product);
    return pl_context_check(context, status, "jacobian", error);
}

bool pl_context_restrict(struct pl_context *context, const struct pl_grid *finer,
                         const double *fine, double *coarse, struct pl_error *error)
{
    (void)fegetmode(&context->modes);
    context->shown.fine_ny = finer->axes[1].size;
    const int status =
        context->plugin->restriction(&context->shown, finer->axes[0].size, fine, coarse);
    return pl_context_check(context, status, "restriction", error);
}

bool pl_context_interpolate(struct pl_context *context, const struct pl_grid *finer,
                            const double *coarse, double *fine, struct pl_error *error)
{
    (void)fegetmode(&context->modes);
    context->shown.fine_ny = finer->axes[1].size;
    const int status =
        context->plugin->interpolation(&context->shown, finer->axes[0].size, coarse, fine);
    return pl_context_check(context, status, "interpolation", error);
}
