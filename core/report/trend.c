#include "report/trend.h"

#include "base/memory.h"
#include "report/script.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NAMED_TICS = 12 };

struct point {
    size_t curve, run;
    double x, y; /* y is NaN for a run that did not converge */
};

struct drawing {
    const struct pl_trend *trend;
    const struct pl_style *style; /* of the key */
    const char *column;           /* NULL for the speed-up */
    struct point *points;         /* by curve, and then by x */
    size_t point_count;
    size_t *starts; /* of each curve in `points`, and the end of the last */
    size_t curve_count, shown;
    size_t runs[PL_PLOT_CURVES]; /* one of each curve that is shown */
    struct pl_extent x, y;
    bool unconverged, thinned;
};

static int along_curves(const void *left, const void *right)
{
    const struct point *a = left, *b = right;
    return a->curve != b->curve ? pl_compare_sizes(a->curve, b->curve)
                                : (a->x > b->x) - (a->x < b->x);
}

static void gather(struct drawing *d)
{
    const struct pl_results *results = d->trend->view->results;
    const char *column = d->column != NULL ? d->column : "solve_seconds";
    for (size_t run = 0; run < pl_results_count(results); run++) {
        const enum pl_mark mark = pl_result_mark(results, run, column);
        const bool unconverged = mark == PL_MARK_DNC || mark == PL_MARK_DIVERGED;
        const struct point point = {d->trend->curves.of[run], run,
                                    d->style->numeric ? pl_cell_number(results, run, d->trend->key)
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

static bool some_curve_goes_somewhere(const struct drawing *d)
{
    for (size_t i = 0; i < d->curve_count; i++) {
        if (d->points[d->starts[i]].x < d->points[d->starts[i + 1] - 1].x) {
            return true;
        }
    }
    return false;
}

/* The speed-up takes a curve's fewest threads p_0 as ideal: p_0 T(p_0) / T(p). */
static void write_curve(FILE *out, struct drawing *d, size_t curve)
{
    const struct point *points = &d->points[d->starts[curve]];
    const size_t count = d->starts[curve + 1] - d->starts[curve];
    const size_t taken = pl_least(count, PL_PLOT_POINTS);
    d->thinned = d->thinned || taken < count;
    for (size_t i = 0; i < taken; i++) {
        const struct point *point = &points[pl_spread(i, taken, count)];
        const double y = d->column != NULL ? point->y : points->x * points->y / point->y;
        const double row[] = {point->x, y, isnan(point->y)};
        pl_script_row(out, row, PL_COUNT(row));
        pl_extent_add(&d->x, point->x);
        pl_extent_add(&d->y, y);
        d->unconverged = d->unconverged || isnan(point->y);
    }
}

static void write_x_axis(struct pl_plot *plot, const struct drawing *d)
{
    FILE *out = plot->commands.stream;
    const struct pl_groups *places = &d->trend->places;
    const struct pl_results *results = d->trend->view->results;
    const bool numeric = d->style->numeric;
    const bool logarithmic =
        numeric && d->x.least > 0 && d->x.most >= 8 * d->x.least &&
        (d->style->powers || d->x.most > 2 * (double)places->count * d->x.least);
    struct pl_phrase label = {""};
    pl_phrase_key(&label, d->trend->key);
    fputs("set xlabel ", out);
    pl_script_text(out, label.text);
    putc('\n', out);
    if (logarithmic && d->column != NULL) {
        const double pad = pow(d->x.most / d->x.least, 0.04);
        fprintf(out, "set logscale x\nset xrange [%.10g:%.10g]\n", d->x.least / pad,
                d->x.most * pad);
    } else {
        pl_script_linear(out, "x", d->x, numeric ? 0.04 : 0.5 / fmax(d->x.most - d->x.least, 1));
    }
    if (numeric && (places->count > NAMED_TICS || (logarithmic && d->column == NULL))) {
        return;
    }
    const size_t tics = pl_least(places->count, NAMED_TICS);
    size_t widest = 0;
    const char *opening = "set xtics (";
    for (size_t i = 0; i < tics; i++) {
        const size_t place = pl_spread(i, tics, places->count), run = places->first[place];
        const double x = numeric ? pl_cell_number(results, run, d->trend->key) : (double)place;
        struct pl_phrase tic = {""};
        if (isfinite(x)) {
            pl_phrase_value(&tic, d->style, pl_results_heading(results, run, d->trend->key));
            widest = (size_t)fmax((double)widest, (double)pl_phrase_width(tic.text));
            fputs(opening, out);
            pl_script_tic(out, tic.text, numeric);
            fprintf(out, " %.10g", x);
            opening = ", ";
        }
    }
    fputs(numeric ? ")\n" : ") noenhanced\n", out);
    if ((widest + 1) * tics > 60) {
        fputs("set xtics rotate by 30 right\n", out);
        pl_script_room_below(plot, 0.27 * (double)widest);
    }
}

/* Runs that did not converge get a line of their own, above all counts. */
static void write_y_axis(FILE *out, struct drawing *d)
{
    const bool counts = d->column != NULL && strstr(d->column, "iterations") != NULL;
    struct pl_phrase label = {""};
    pl_phrase_key(&label, d->column != NULL ? d->column : "speed-up");
    fputs("set ylabel ", out);
    pl_script_text(out, label.text);
    putc('\n', out);
    if (counts) {
        const double most = fmax(d->y.most, 1), unit = pow(10, floor(log10(fmax(most / 1.6, 1))));
        const double step = most > 8 * unit                ? 2 * unit
                            : most > 3 * unit || unit == 1 ? unit
                                                           : unit / 2;
        const double top = step * ceil(most / step);
        fprintf(out, "set ytics 0, %g, %g\nset yrange [0:%g]\n", step, top,
                top + step * (d->unconverged ? 1.4 : 0.4));
        if (d->unconverged) {
            fprintf(out, "dnc = %g\nset ytics add ('DNC' dnc)\n", top + step);
        }
    } else if (d->column != NULL && d->y.least > 0 && d->y.most > 30 * d->y.least) {
        pl_script_decades(out, "y", d->y);
    } else {
        pl_extent_add(&d->y, d->column != NULL ? 0 : d->x.most);
        fprintf(out, "set yrange [%.10g:%.10g]\n", fmin(1.05 * d->y.least, 0),
                d->y.most > 0 ? 1.05 * d->y.most : 1);
    }
}

static void write_plot(struct pl_plot *plot, struct drawing *d)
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
    write_x_axis(plot, d);
    write_y_axis(out, d);
    pl_script_legend(plot, d->shown + (d->column == NULL), legend.widest);
    fputs("\nplot", out);
    for (size_t i = 0; i < d->shown; i++) {
        fprintf(out, "%s data index %zu using 1:2 with %s ls %zu ps 1 title ",
                i > 0 ? ", \\\n    " : "", i, d->style->numeric ? "linespoints" : "points", i + 1);
        pl_script_text(out, legend.entries[i].text);
        if (d->unconverged) {
            fprintf(out,
                    ", \\\n     data index %zu using 1:($3 > 0 ? dnc : NaN) ls %zu ps 1 notitle", i,
                    i + 1);
        }
    }
    fputs(d->column == NULL ? ", \\\n     x with lines ls 9 title 'ideal'\n" : "\n", out);
}

static void write_caption(struct pl_phrase *caption, const struct drawing *d)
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
    struct drawing d = {.trend = trend,
                        .style = pl_view_style(trend->view, trend->key),
                        .column = column,
                        .points = pl_allocate(count, sizeof *d.points, error),
                        .starts = pl_allocate(count + 1, sizeof *d.starts, error)};
    bool ok = d.points != NULL && d.starts != NULL;
    if (ok) {
        gather(&d);
    }
    if (ok && some_curve_goes_somewhere(&d)) {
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
