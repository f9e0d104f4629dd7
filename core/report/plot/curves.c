#include "report/plot/curves.h"

#include "base/memory.h"
#include "formula/expression.h"
#include "report/derived.h"
#include "report/value.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { LEGIBLE_CURVES = 8 }; /* in a legend that has several keys */

/* Whether a run's column has the wanted value, or one of a list. */
static bool has_value(const struct pl_results *results, size_t run, const char *name,
                      const struct pl_node *wanted)
{
    const struct pl_names columns = pl_results_columns(results);
    const size_t index = pl_name_find(name, columns.names, columns.count);
    const char *column = index < columns.count ? columns.names[index] : name;
    const double value = pl_cell_number(results, run, column);
    double number = 0;
    bool found =
        wanted->kind == PL_NODE_SCALAR &&
        (pl_name_equal(wanted->text, pl_results_heading(results, run, column)) ||
         (!isnan(value) && pl_expression_constant(wanted->text, &number, &(struct pl_error){0}) &&
          number == value));
    for (size_t i = 0; !found && i < wanted->count; i++) {
        found = has_value(results, run, name, wanted->items[i]);
    }
    return found;
}

static bool select_runs(struct pl_curves *c, size_t only_run, struct pl_error *error)
{
    const struct pl_results *results = c->view->results;
    const struct pl_node *wanted = c->spec->where_values;
    double *truth = NULL;
    if (!pl_runs_make(results, &c->runs, error) ||
        (c->spec->where.text != NULL &&
         (truth = pl_formula_values(results, &c->spec->where, error)) == NULL)) {
        return false;
    }
    c->runs.count = 0;
    for (size_t run = 0; run < pl_results_count(results); run++) {
        bool taken =
            (only_run == 0 || run + 1 == only_run) && (truth == NULL || fabs(truth[run]) > 0);
        for (size_t i = 0; taken && wanted != NULL && i < wanted->count; i++) {
            taken = has_value(results, run, wanted->keys[i]->text, wanted->items[i]);
        }
        if (taken) {
            c->runs.indices[c->runs.count++] = run;
        }
    }
    free(truth);
    return true;
}

static struct pl_list both(const struct pl_list *first, const struct pl_list *second)
{
    struct pl_list list = *first;
    pl_list_extend(&list, pl_list_names(second));
    return list;
}

/* The key that changes along a curve: x, or where that is a result, the free number with the most
 * values. "" for residuals, which have a curve for each run. */
static const char *key_along(const struct pl_curves *c)
{
    if (c->spec->x == NULL || pl_is_input(c->view, c->spec->x)) {
        return c->spec->x != NULL ? c->spec->x : "";
    }
    const struct pl_list free_keys =
        pl_keys_needed(&c->runs, both(&c->by, &c->panel_keys), pl_list_names(&c->view->keys));
    const char *along = "";
    for (size_t i = 0, most = 1; i < free_keys.count; i++) {
        const size_t count = pl_groups_count(&c->runs, (struct pl_names){1, &free_keys.names[i]});
        if (count > most && pl_is_numeric(&c->runs, free_keys.names[i])) {
            along = free_keys.names[i];
            most = count;
        }
    }
    return along;
}

/* The keys that the plot does not mention, but that must start new curves: any text, since a line
 * must not lead from one scheme to another, and the numbers without which runs share a point. */
static struct pl_list keys_to_add(const struct pl_curves *c, const char *along)
{
    struct pl_list keys = both(&c->by, &c->panel_keys), texts = {0};
    const struct pl_list *all = &c->view->keys;
    for (size_t i = 0; c->spec->x != NULL && i < all->count; i++) {
        if (strcmp(all->names[i], along) != 0 && !pl_is_numeric(&c->runs, all->names[i])) {
            pl_list_add(&texts, all->names[i]);
        }
    }
    const struct pl_list added = pl_keys_needed(&c->runs, keys, pl_list_names(&texts));
    keys = both(&keys, &added);
    pl_list_add(&keys, along);
    const struct pl_list numbers = pl_keys_needed(&c->runs, keys, pl_list_names(all));
    return both(&added, &numbers);
}

static bool fits_a_legend(const struct pl_curves *c, const struct pl_list *by)
{
    return pl_groups_count(&c->runs, pl_list_names(by)) * c->y.count <=
           (by->count > 1 ? LEGIBLE_CURVES : PL_MAX_CURVES);
}

/* While there are too many curves, a key moves to the panels: the first that suffices, or else the
 * first. The keys that the plot asks for move last. */
static void limit_curves(struct pl_curves *c, struct pl_list added)
{
    while (!fits_a_legend(c, &c->by)) {
        const struct pl_list *candidates = added.count > 0 ? &added : &c->by;
        const char *moved = candidates->names[0];
        for (size_t i = candidates->count; i-- > 0;) {
            struct pl_list rest = c->by;
            pl_list_remove(&rest, candidates->names[i]);
            moved = fits_a_legend(c, &rest) ? candidates->names[i] : moved;
        }
        pl_list_add(&c->panel_keys, moved);
        pl_list_remove(&c->by, moved);
        pl_list_remove(&added, moved);
    }
}

/* A diverged run's figures would squeeze all others flat, so it stands on its line for any y. */
static void place_point(const struct pl_curves *c, struct pl_point *point, const char *y)
{
    const struct pl_results *results = c->view->results;
    const enum pl_mark x_mark = pl_mark_of(c->view, point->run, c->spec->x);
    const enum pl_mark y_mark = pl_mark_of(c->view, point->run, y);
    const bool diverged = pl_status_is(results, point->run, "diverged");
    point->mark = y_mark != PL_MARK_NONE || x_mark == PL_MARK_NONE ? y_mark : PL_MARK_UNCONVERGED;
    point->line = y_mark == PL_MARK_DNC                                         ? PL_LINE_DNC
                  : y_mark != PL_MARK_NONE && diverged                          ? PL_LINE_DIVERGED
                  : strcmp(pl_results_cell(results, point->run, y), "inf") == 0 ? PL_LINE_INFINITE
                                                                                : PL_LINE_NONE;
    point->mark = diverged && point->mark != PL_MARK_NONE ? PL_MARK_DIVERGED : point->mark;
    point->y = point->line == PL_LINE_NONE ? pl_cell_number(results, point->run, y) : NAN;
    if (c->numeric) {
        point->x = diverged && x_mark != PL_MARK_NONE
                       ? NAN
                       : pl_cell_number(results, point->run, c->spec->x);
    }
}

static int in_drawing_order(const void *left, const void *right)
{
    const struct pl_point *a = left, *b = right;
    const int order = a->panel != b->panel   ? pl_compare_sizes(a->panel, b->panel)
                      : a->curve != b->curve ? pl_compare_sizes(a->curve, b->curve)
                                             : pl_rising(&a->position, &b->position);
    return order != 0 ? order : pl_compare_sizes(a->run, b->run);
}

static bool make_points(struct pl_curves *c, const char *along, struct pl_error *error)
{
    const char *const x = c->spec->x != NULL ? c->spec->x : "";
    struct pl_groups places;
    c->points = pl_allocate(c->runs.count * c->y.count, sizeof *c->points, error);
    const bool ok =
        pl_groups_make(&c->runs, (struct pl_names){1, &x}, &places, error) && c->points != NULL;
    for (; ok && c->count < c->runs.count * c->y.count; c->count++) {
        const size_t run = c->runs.indices[c->count / c->y.count], column = c->count % c->y.count;
        struct pl_point *point = &c->points[c->count];
        *point = (struct pl_point){c->panels.of[run], c->groups.of[run] * c->y.count + column, run,
                                   .x = (double)places.of[run]};
        point->position =
            c->numeric ? fmin(pl_cell_number(c->view->results, run, along), INFINITY) : point->x;
        if (c->spec->kind == PL_PLOT_RESIDUALS) {
            point->mark = pl_mark_of(c->view, run, "residual_ratio");
            point->y = pl_cell_number(c->view->results, run, "iterations");
        } else {
            place_point(c, point, c->y.names[column]);
        }
    }
    if (ok) {
        qsort(c->points, c->count, sizeof *c->points, in_drawing_order);
    }
    pl_groups_free(&places);
    return ok;
}

/* The speed-up p_0 T(p_0) / T(p) takes a curve's first point as ideal. */
static void scale_to_speedups(struct pl_curves *c)
{
    double work = NAN;
    for (struct pl_point *point = c->points; point < c->points + c->count; point++) {
        if (isnan(work) || point->panel != point[-1].panel || point->curve != point[-1].curve) {
            work = point->x * point->y;
        }
        point->y = work / point->y;
    }
}

/* Unless the plot says, x is logarithmic where most of its steps differ as in 2, 4, 8, and y where
 * it spans a factor of 30 and counts no cycles. */
static void choose_scales(struct pl_curves *c)
{
    struct pl_extent x = {0}, y = {0};
    ptrdiff_t uneven = 0;
    for (const struct pl_point *p = c->points; p < c->points + c->count; p++) {
        pl_extent_add(&x, p->x);
        pl_extent_add(&y, p->y);
        if (p > c->points + 1 && p[-2].panel == p->panel && p[-2].curve == p->curve) {
            uneven += fabs(log((p->x - p[-1].x) / (p[-1].x - p[-2].x))) > log(1.5) ? 1 : -1;
        }
    }
    const enum pl_log_axes asked = c->spec->log;
    const bool automatic = asked == PL_LOG_AUTO && c->spec->kind == PL_PLOT_CURVES;
    const bool counts = pl_list_has(&c->y, c->view->iterations);
    c->log_x = c->numeric && (automatic ? x.least >= 0 && x.most >= 4 * x.least && uneven > 0
                                        : (asked & PL_LOG_X) != 0);
    c->log_y = automatic ? y.least > 0 && y.most > 30 * y.least && !counts
                         : c->spec->kind == PL_PLOT_RESIDUALS || (asked & PL_LOG_Y) != 0;
}

bool pl_curves_make(const struct pl_view *view, const struct pl_plot_spec *spec, size_t only_run,
                    struct pl_curves *c, struct pl_error *error)
{
    *c = (struct pl_curves){.view = view, .spec = spec};
    for (size_t i = 0; i < pl_most(spec->y.count, 1); i++) {
        const bool counts = spec->y.count == 0 || strcmp(spec->y.names[i], "iterations") == 0;
        pl_list_add(&c->y, counts ? view->iterations : spec->y.names[i]);
    }
    pl_list_extend(&c->by, spec->by);
    pl_list_extend(&c->panel_keys, spec->panels);
    if (!select_runs(c, only_run, error)) {
        return false;
    }
    c->numeric = spec->x != NULL && pl_is_numeric(&c->runs, spec->x);
    const char *along = key_along(c);
    const struct pl_list added = keys_to_add(c, along);
    pl_list_extend(&c->by, pl_list_names(&added));
    limit_curves(c, added);
    if (!pl_groups_make(&c->runs, pl_list_names(&c->by), &c->groups, error) ||
        !pl_groups_make(&c->runs, pl_list_names(&c->panel_keys), &c->panels, error) ||
        !make_points(c, along, error)) {
        return false;
    }
    if (spec->kind == PL_PLOT_SCALING) {
        scale_to_speedups(c);
    }
    choose_scales(c);
    return true;
}

void pl_curves_free(struct pl_curves *c)
{
    pl_runs_free(&c->runs);
    pl_groups_free(&c->groups);
    pl_groups_free(&c->panels);
    free(c->points);
}

/* On a logarithmic axis, a key's 0 has a place at the left end. */
bool pl_point_shown(const struct pl_curves *c, const struct pl_point *point)
{
    const bool x_fits =
        !c->log_x || point->x > 0 || (point->x == 0 && pl_is_input(c->view, c->spec->x));
    const bool y_fits = !c->log_y || point->y > 0;
    return isfinite(point->x) && x_fits &&
           (point->line != PL_LINE_NONE || (isfinite(point->y) && y_fits));
}
