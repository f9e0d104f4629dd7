#include "report/trend.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

static int along_curves(const void *left, const void *right)
{
    const struct pl_point *a = left, *b = right;
    return a->curve != b->curve ? pl_compare_sizes(a->curve, b->curve)
                                : (a->x > b->x) - (a->x < b->x);
}

static void gather(struct pl_drawing *d)
{
    const struct pl_results *results = d->trend->view->results;
    const char *column = d->column != NULL ? d->column : "solve_seconds";
    for (size_t run = 0; run < pl_results_count(results); run++) {
        const enum pl_mark mark = pl_result_mark(results, run, column);
        const bool unconverged = mark == PL_MARK_DNC || mark == PL_MARK_DIVERGED;
        const struct pl_point point = {d->trend->curves.of[run], run,
                                       d->style->numeric
                                           ? pl_cell_number(results, run, d->trend->key)
                                           : (double)d->trend->places.of[run],
                                       unconverged ? NAN : pl_cell_number(results, run, column)};
        if (isfinite(point.x) && (unconverged || isfinite(point.y))) {
            d->points[d->point_count++] = point;
        }
    }
    qsort(d->points, d->point_count, sizeof *d->points, along_curves);
    for (size_t i = 0; i < d->point_count; i++) {
        if (i == 0 || d->points[i].curve != d->points[i - 1].curve) {
            d->starts[d->curve_count++] = i;
        }
    }
    d->starts[d->curve_count] = d->point_count;
    d->shown = pl_least(d->curve_count, PL_PLOT_CURVES);
    for (size_t i = 0; i < d->shown; i++) {
        d->runs[i] = d->points[d->starts[pl_spread(i, d->shown, d->curve_count)]].run;
    }
}

/* Lone points, such as each scheme at its own CFL number, show no trend. */
static bool is_a_trend(const struct pl_drawing *d)
{
    size_t lines = 0;
    for (size_t i = 0; i < d->curve_count; i++) {
        lines += d->points[d->starts[i]].x < d->points[d->starts[i + 1] - 1].x;
    }
    return lines > 0 && 2 * lines >= d->curve_count;
}

/* The speed-up takes a curve's fewest threads p_0 as ideal: p_0 T(p_0) / T(p). */
static void write_curve(FILE *out, struct pl_drawing *d, size_t curve)
{
    const struct pl_point *points = &d->points[d->starts[curve]];
    const size_t count = d->starts[curve + 1] - d->starts[curve];
    const size_t taken = pl_least(count, PL_PLOT_POINTS);
    d->thinned = d->thinned || taken < count;
    for (size_t i = 0; i < taken; i++) {
        const struct pl_point *point = &points[pl_spread(i, taken, count)];
        const double y = d->column != NULL ? point->y : points->x * points->y / point->y;
        const double row[] = {point->x, y, isnan(point->y)};
        pl_script_row(out, row, PL_COUNT(row));
        pl_extent_add(&d->x, point->x);
        pl_extent_add(&d->y, y);
        d->unconverged = d->unconverged || isnan(point->y);
    }
}

static void write_plot(struct pl_plot *plot, struct pl_drawing *d)
{
    FILE *out = plot->commands.stream;
    const struct pl_view *view = d->trend->view;
    struct pl_list keys = view->naming;
    for (size_t i = 0; i < view->keys.count; i++) {
        if (!pl_is_among(pl_list_names(&d->trend->others), view->keys.names[i])) {
            pl_list_remove(&keys, view->keys.names[i]);
        }
    }
    struct pl_legend legend;
    pl_legend_make(view, pl_list_names(&keys), d->runs, d->shown, &legend);
    for (size_t i = 0; i < d->shown; i++) {
        pl_script_block(plot->data.stream, i, legend.entries[i].text, "key result unconverged");
        write_curve(plot->data.stream, d, pl_spread(i, d->shown, d->curve_count));
    }
    pl_script_title(plot, legend.title.text);
    pl_trend_axes(plot, d);
    pl_script_legend(plot, d->shown + (d->column == NULL), legend.widest);
    fputs("\nplot", out);
    for (size_t i = 0; i < d->shown; i++) {
        fprintf(out, "%s data index %zu using (at($1)):2 with %s ls %zu ps 1 title ",
                i > 0 ? ", \\\n    " : "", i, d->style->numeric ? "linespoints" : "points", i + 1);
        pl_script_text(out, legend.entries[i].text);
        if (d->unconverged) {
            fprintf(
                out,
                ", \\\n     data index %zu using (at($1)):($3 > 0 ? dnc : NaN) ls %zu ps 1 notitle",
                i, i + 1);
        }
    }
    fputs(d->column == NULL ? ", \\\n     x with lines ls 9 title 'ideal'\n" : "\n", out);
}

static void write_caption(struct pl_phrase *caption, const struct pl_drawing *d)
{
    pl_phrase_key(caption, d->column != NULL ? d->column : "The solve's speed-up");
    pl_phrase_add(caption, " against ");
    pl_phrase_key(caption, d->trend->key);
    if (d->shown < d->curve_count) {
        pl_phrase_add(caption, ": %zu of %zu curves", d->shown, d->curve_count);
    }
    if (d->thinned) {
        pl_phrase_add(caption, ", with at most %d points on a curve", PL_PLOT_POINTS);
    }
    pl_phrase_add(caption, ".");
}

bool pl_trend_plot(struct pl_plots *plots, const struct pl_trend *trend, const char *column,
                   struct pl_error *error)
{
    const size_t count = pl_results_count(trend->view->results);
    struct pl_drawing d = {.trend = trend,
                           .style = pl_view_style(trend->view, trend->key),
                           .column = column,
                           .points = pl_allocate(count, sizeof *d.points, error),
                           .starts = pl_allocate(count + 1, sizeof *d.starts, error)};
    bool ok = d.points != NULL && d.starts != NULL;
    if (ok) {
        gather(&d);
    }
    if (ok && is_a_trend(&d)) {
        struct pl_plot *plot = column != NULL ? pl_plot_begin(column, trend->key, error)
                                              : pl_plot_begin("scaling", "", error);
        if (plot != NULL) {
            write_plot(plot, &d);
            write_caption(&plot->caption, &d);
        }
        ok = plot != NULL && pl_plot_end(plots, plot, error);
    }
    free(d.points);
    free(d.starts);
    return ok;
}
