#include "scheme/stepping/stepping.h"

#include "base/memory.h"
#include "problem/data.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_POINTS = 1 << 30, MOST_TRIED_POINTS = 1 << 20 };

/* How a message names the number of grid points. */
static const char *points_name(const struct pl_problem *problem)
{
    return problem->grid.dimensions > 1 ? "nx*ny" : "nx";
}

/* Only a call of the plugin's `initial` shows whether it reads the key `initial`. Every run of a
 * sweep passes through here, so a large state waits until its run starts. */
static bool try_initial(const struct pl_stepping *stepping, struct pl_error *error)
{
    if (stepping->problem->initial == NULL || stepping->points > MOST_TRIED_POINTS) {
        return true;
    }
    double *values = pl_allocate(stepping->points, sizeof *values, error);
    const bool ok = values != NULL && pl_stepping_initial(stepping, values, error);
    free(values);
    return ok;
}

bool pl_stepping_make(const struct pintlab_plugin *plugin, const struct pl_problem *problem,
                      struct pl_stepping *result, struct pl_error *error)
{
    const size_t on_grid = pl_grid_points(&problem->grid) * plugin->components;
    size_t points = on_grid;
    struct pl_context context;
    bool ok = pl_problem_context(problem, plugin, 0, 1, &context, error);
    if (ok && plugin->validate != NULL) {
        ok = pl_context_check(&context, plugin->validate(&context.shown), "validate", error);
    }
    if (ok && plugin->state_size != NULL) {
        points = plugin->state_size(&context.shown);
        ok = pl_context_check(&context, points > 0 ? PINTLAB_SUCCESS : PINTLAB_FAILURE,
                              "state_size", error);
    }
    pl_context_close(&context);
    if (!ok) {
        return false;
    }
    const bool is_on_grid = points == on_grid && (plugin->flags & PINTLAB_OFF_GRID) == 0;
    *result = (struct pl_stepping){plugin, problem, points,
                                   is_on_grid ? problem->grid : pl_grid_none(points)};
    result->grid.components = is_on_grid ? plugin->components : points;
    PL_REQUIRE_KEY(points <= MOST_POINTS, error, "nx",
                   "a state of '%s' has %zu values; keep it within 2^30", plugin->name, points);
    PL_REQUIRE_KEY(points == on_grid || plugin->components == 1, error, "scheme",
                   "a state of '%s' has %zu values, not %s times its %zu components; remove "
                   ".state_size or .components",
                   plugin->name, points, points_name(problem), plugin->components);
    if (points == pl_grid_points(&problem->grid)) {
        return true;
    }
    PL_REQUIRE_KEY(plugin->initial != NULL || problem->initial_state.count > 0, error, "scheme",
                   "a state of '%s' has %zu values, not %s, so the plugin must define .initial",
                   plugin->name, points, points_name(problem));
    PL_REQUIRE_KEY(
        points == on_grid || (plugin->flags & PINTLAB_SHIFT_INVARIANT) == 0, error, "scheme",
        "a state of '%s' has %zu values, not %s; remove PINTLAB_SHIFT_INVARIANT from its "
        "flags",
        plugin->name, points, points_name(problem));
    return try_initial(result, error);
}

struct pl_traits pl_stepping_traits(const struct pl_stepping *stepping)
{
    const uint64_t flags = stepping->plugin->flags;
    const enum pl_linearity at_least = (flags & PINTLAB_AFFINE) != 0 ? PL_AFFINE : PL_NONLINEAR;
    return (struct pl_traits){
        .linearity = (flags & PINTLAB_LINEAR) != 0 ? PL_LINEAR : at_least,
        .autonomous = (flags & (PINTLAB_SHIFT_INVARIANT | PINTLAB_TIME_INVARIANT)) != 0 &&
                      stepping->problem->times == NULL};
}

static bool open_on_fine_level(const struct pl_stepping *stepping, struct pl_context *context,
                               struct pl_error *error)
{
    return pl_problem_context(stepping->problem, stepping->plugin, 0, 1, context, error) &&
           pl_context_set_up(context, stepping->points, error);
}

/* Callbacks are handed NaN, so that a value which they leave out is found. */
static void blank(const struct pl_stepping *stepping, double *values)
{
    for (size_t j = 0; j < stepping->points; j++) {
        values[j] = NAN;
    }
}

static bool is_filled(const struct pl_stepping *stepping, const double *values,
                      const char *callback, struct pl_error *error)
{
    for (size_t j = 0; j < stepping->points; j++) {
        PL_REQUIRE_KEY(isfinite(values[j]), error, "scheme",
                       "%s of the plugin '%s' leaves u[%zu] unset, NaN or infinite; it must set "
                       "every value",
                       callback, stepping->plugin->name, j);
    }
    return true;
}

/* A state of one value a point is sampled from the key `initial`. Any other is left to the
 * plugin's callback, which can read that key with pintlab_initial. */
static bool samples_key(const struct pl_stepping *stepping)
{
    return stepping->plugin->initial == NULL ||
           (stepping->problem->initial != NULL &&
            stepping->points == pl_grid_points(&stepping->problem->grid));
}

/* Whether the key `initial` is given, and no callback has read it in this context. */
static bool ignores_key(const struct pl_context *context)
{
    return context->initial_text != NULL && context->initial == NULL;
}

bool pl_stepping_initial(const struct pl_stepping *stepping, double *values, struct pl_error *error)
{
    const struct pintlab_plugin *plugin = stepping->plugin;
    if (samples_key(stepping)) {
        return pl_initial_sample(stepping->problem, &stepping->problem->grid, 0, values, error);
    }
    struct pl_context context;
    blank(stepping, values);
    const bool ok =
        open_on_fine_level(stepping, &context, error) &&
        pl_context_check(&context, plugin->initial(&context.shown, values), "initial", error);
    const bool is_ignored = ok && ignores_key(&context);
    pl_context_close(&context);
    PL_REQUIRE_KEY(!is_ignored, error, "initial",
                   "a state of '%s' has %zu values, not %s, and its .initial does not call "
                   "pintlab_initial, so 'initial' cannot fill it; remove the key",
                   plugin->name, stepping->points, points_name(stepping->problem));
    return ok && is_filled(stepping, values, "initial", error);
}

bool pl_stepping_guess(const struct pl_stepping *stepping, struct pl_context *context, double t,
                       double *values, struct pl_error *error)
{
    blank(stepping, values);
    return pl_context_check(context, stepping->plugin->guess(&context->shown, t, values), "guess",
                            error) &&
           is_filled(stepping, values, "guess", error);
}

/* The context of `exact`, whose pintlab_initial is asked for the feet of characteristics. */
struct exact_context {
    struct pl_context context; /* first, so that the plugin's pointer leads back here */
    double (*initial)(struct pintlab_context *context, double x, double y);
};

static double initial_at_foot(struct pintlab_context *shown, double x, double y)
{
    const struct exact_context *self = (const struct exact_context *)shown;
    const struct pl_axis *axes = self->context.grid.axes;
    return self->initial(shown, pl_foot(&axes[0], x, 2e-15 * (1 + fabs(x))),
                         pl_foot(&axes[1], y, 2e-15 * (1 + fabs(y))));
}

bool pl_stepping_exact(const struct pl_stepping *stepping, double t, double *values, bool *known,
                       struct pl_error *error)
{
    const struct pintlab_plugin *plugin = stepping->plugin;
    const bool initial_is_replaced = plugin->initial != NULL && samples_key(stepping);
    const bool start_is_moved =
        stepping->problem->start_time != 0 && (plugin->flags & PINTLAB_USES_START_TIME) == 0;
    *known = false;
    if (plugin->exact == NULL || initial_is_replaced || start_is_moved) {
        return true;
    }
    struct exact_context self = {0};
    struct pl_context *context = &self.context;
    bool ok = open_on_fine_level(stepping, context, error);
    if (ok) {
        self.initial = context->shown.initial_2d;
        context->shown.initial_2d = initial_at_foot;
        blank(stepping, values);
        const int status = plugin->exact(&context->shown, t, values);
        *known = status != PINTLAB_UNKNOWN;
        ok = pl_context_check(context, *known ? status : PINTLAB_SUCCESS, "exact", error);
        *known = *known && (plugin->initial == NULL || !ignores_key(context));
    }
    pl_context_close(context);
    return ok && (!*known || is_filled(stepping, values, "exact", error));
}
