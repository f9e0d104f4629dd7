/* Which keys to plot the results against. */
#include "report/trend.h"

#include <string.h>

enum { KEYS_PLOTTED = 2 };

/* A number that only goes along with the key, as nt does with nx, does not start new curves. */
static bool find_others(struct pl_trend *trend, struct pl_list *followers, struct pl_error *error)
{
    const struct pl_view *view = trend->view;
    struct pl_list keys = view->keys;
    size_t all = 0, fewer = 0;
    bool ok = pl_groups_count(view->results, pl_list_names(&keys), &all, error);
    for (size_t i = view->keys.count; ok && i-- > 0;) {
        const char *other = view->keys.names[i];
        struct pl_list rest = keys;
        pl_list_remove(&rest, other);
        if (strcmp(other, trend->key) != 0 && pl_view_style(view, other)->numeric &&
            (ok = pl_groups_count(view->results, pl_list_names(&rest), &fewer, error)) &&
            fewer == all) {
            keys = rest;
            pl_list_add(followers, other);
        }
    }
    trend->others = keys;
    pl_list_remove(&trend->others, trend->key);
    return ok &&
           pl_groups_make(view->results, pl_list_names(&trend->others), &trend->curves, error) &&
           pl_groups_make(view->results, (struct pl_names){1, &trend->key}, &trend->places, error);
}

/* Only the first plot may leave curves out. */
static bool plot_key(struct pl_plots *plots, const struct pl_view *view, const char *key,
                     bool first, struct pl_list *done, struct pl_error *error)
{
    struct pl_trend trend = {.view = view, .key = key};
    const char *iterations = pl_view_iterations(view), *value = view->values.names[0];
    bool ok = find_others(&trend, done, error);
    if (ok && strcmp(key, "threads") == 0) {
        ok = pl_trend_plot(plots, &trend, NULL, error);
    } else if (ok && (first || trend.curves.count <= PL_PLOT_CURVES)) {
        ok = pl_trend_plot(plots, &trend, iterations, error) &&
             (strcmp(value, iterations) == 0 || pl_trend_plot(plots, &trend, value, error));
    }
    pl_list_add(done, key);
    pl_groups_free(&trend.curves);
    pl_groups_free(&trend.places);
    return ok;
}

bool pl_plot_trends(struct pl_plots *plots, const struct pl_view *view, struct pl_error *error)
{
    struct pl_list done = {0};
    size_t plotted = 0;
    bool ok = !pl_is_among(pl_list_names(&view->keys), "threads") ||
              plot_key(plots, view, "threads", true, &done, error);
    done = (struct pl_list){1, {"threads"}};
    /* First the numbers; and only if they give no plot, one of the names. */
    for (size_t i = 0; ok && i < 2 * view->keys.count; i++) {
        const bool numbers = i < view->keys.count;
        const char *key = view->keys.names[numbers ? i : i - view->keys.count];
        const struct pl_plot *before = plots->last;
        if (plotted < (numbers ? KEYS_PLOTTED : 1) &&
            pl_view_style(view, key)->numeric == numbers &&
            !pl_is_among(pl_list_names(&done), key)) {
            ok = plot_key(plots, view, key, plotted == 0, &done, error);
            plotted += plots->last != before;
        }
    }
    return ok;
}
