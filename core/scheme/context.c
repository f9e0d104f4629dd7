#include "scheme/context.h"

#include "base/memory.h"
#include "base/nearest.h"
#include "base/number.h"
#include "scheme/data.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static struct pl_context *whole(struct pintlab_context *shown)
{
    return (struct pl_context *)shown;
}

/* The index of a declared option of that type, or else PINTLAB_MAX_OPTIONS. */
static size_t find_option(struct pl_context *context, const char *name, bool is_number)
{
    const struct pintlab_option *options = pl_scheme_descriptor(context->scheme)->options;
    for (size_t i = 0; i < PINTLAB_MAX_OPTIONS && options[i].name != NULL; i++) {
        if (pl_name_equal(options[i].name, name) &&
            is_number == (options[i].default_text == NULL)) {
            return i;
        }
    }
    pintlab_fail(&context->shown, "it asks for the %s option '%s'; declare that in .options",
                 is_number ? "number" : "text", name);
    context->is_misused = true;
    return PINTLAB_MAX_OPTIONS;
}

static double option_number(struct pintlab_context *shown, const char *name)
{
    const size_t i = find_option(whole(shown), name, true);
    return i < PINTLAB_MAX_OPTIONS ? whole(shown)->numbers[i] : NAN;
}

static const char *option_text(struct pintlab_context *shown, const char *name)
{
    const size_t i = find_option(whole(shown), name, false);
    return i < PINTLAB_MAX_OPTIONS ? whole(shown)->texts[i] : "";
}

static double initial_value(struct pintlab_context *shown, double x)
{
    struct pl_context *context = whole(shown);
    struct pl_error error;
    double value = NAN;
    if (context->initial == NULL) {
        context->initial = pl_initial_create(context->problem, &error);
    }
    if (context->initial == NULL || !pl_initial_at(context->initial, x, &value, &error)) {
        pintlab_fail(shown, "%.*s", PINTLAB_MESSAGE_SIZE - 1, error.message);
        context->is_misused = true;
    }
    return value;
}

static bool resolve_options(struct pl_context *context, struct pl_error *error)
{
    const struct pl_problem *problem = context->problem;
    const struct pintlab_plugin *plugin = pl_scheme_descriptor(context->scheme);
    for (size_t i = 0; i < pl_descriptor_option_count(plugin); i++) {
        const struct pintlab_option *option = &plugin->options[i];
        context->numbers[i] = option->default_value;
        context->texts[i] = option->default_text;
        for (size_t k = 0; k < problem->option_count; k++) {
            const char *value = problem->options[k].value;
            if (pl_name_equal(problem->options[k].name, option->name)) {
                context->texts[i] = value;
                PL_REQUIRE(option->default_text != NULL ||
                               pl_number_parse(value, &context->numbers[i]),
                           error, "option.%s of '%s' is '%s'; give a number", option->name,
                           plugin->name, value);
            }
        }
    }
    return true;
}

bool pl_context_open(struct pl_context *context, const struct pl_scheme *scheme,
                     const struct pl_problem *problem, size_t level, size_t stride,
                     struct pl_error *error)
{
    *context = (struct pl_context){.scheme = scheme, .problem = problem};
    context->shown = (struct pintlab_context){
        .size = sizeof context->shown,
        .nx = problem->nx,
        .points = problem->nx,
        .level = level,
        .dx = pl_problem_dx(problem),
        .dt = (double)stride * problem->dt,
        .final_time = (double)problem->nt * problem->dt,
        .speed = problem->speed,
        .diffusion = problem->diffusion,
        .reaction = problem->reaction,
        .user_data = pl_scheme_descriptor(scheme)->user_data,
        .message = context->message,
        .option = option_number,
        .option_text = option_text,
        .initial = initial_value,
    };
    return resolve_options(context, error);
}

bool pl_context_set_up(struct pl_context *context, size_t points, struct pl_error *error)
{
    const struct pintlab_plugin *plugin = pl_scheme_descriptor(context->scheme);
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
    return pl_context_outcome(context, status, "setup", error);
}

void pl_context_close(struct pl_context *context)
{
    const struct pintlab_plugin *plugin = pl_scheme_descriptor(context->scheme);
    if (context->is_set_up && plugin->teardown != NULL) {
        plugin->teardown(&context->shown);
    }
    pl_expression_destroy(context->initial);
    free(context->scratch);
}

bool pl_context_outcome(struct pl_context *context, int status, const char *callback,
                        struct pl_error *error)
{
    if (status == PINTLAB_SUCCESS && !context->is_misused) {
        return true;
    }
    const char *name = pl_scheme_name(context->scheme);
    if (context->message[0] == '\0') {
        pintlab_fail(&context->shown, "it returned %d, and gave no reason with pintlab_fail",
                     status);
    }
    pl_error_set(error, "scheme", "the plugin '%s' failed in %s: %.*s", name, callback,
                 PINTLAB_MESSAGE_SIZE, context->message);
    context->message[0] = '\0';
    context->is_misused = false;
    return false;
}

bool pl_context_step(struct pl_context *context, double t, const double *u, double *next,
                     struct pl_error *error)
{
    struct pintlab_context *shown = &context->shown;
    const int status = pl_scheme_descriptor(context->scheme)->step(shown, t, shown->dt, u, next);
    if (status == PINTLAB_SUCCESS && !context->is_misused) {
        return true;
    }
    char callback[96];
    snprintf(callback, sizeof callback, "its step from t = %.9g on level %zu", t, shown->level);
    return pl_context_outcome(context, status, callback, error);
}
