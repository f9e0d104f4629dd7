/* A figure's data file: a block for each curve in each panel, and a row for each run or cycle. */
#include "report/plot/figure.h"

#include "base/memory.h"
#include "report/value.h"

#include <math.h>
#include <stdlib.h>

/* Ends a line of data with the run's id, and with its signs if they are drawn at this point. */
static void end_row(struct pl_figure *f, struct pl_series *series, const struct pl_point *point,
                    bool with_signs)
{
    const struct pl_view *view = f->curves->view;
    struct pl_phrase signs = {""};
    if (with_signs) {
        pl_phrase_signs(&signs, view, point->run, point->mark, &f->footnotes);
    }
    series->signs = series->signs || signs.text[0] != '\0';
    fprintf(f->plot->data.stream, " %s \"%s\"\n", pl_results_cell(view->results, point->run, "run"),
            signs.text);
}

/* The two-level bound holds from the first cycle on, after which the residual is zero at the
 * F-points: r_k <= r_1 bound^(k - 1). The signs go on the last point that is inside the axes. */
static bool write_history(struct pl_figure *f, struct pl_series *series,
                          const struct pl_point *point, struct pl_error *error)
{
    static const double least = 1e-24, most = 1e8; /* so that no curve squeezes the others flat */
    struct pl_numbers history;
    if (!pl_results_history(f->curves->view->results, point->run, &history, error)) {
        return false;
    }
    const double bound = pl_cell_number(f->curves->view->results, point->run, "bound");
    const size_t stride = history.columns, taken = pl_least(history.rows, PL_PLOT_POINTS);
    double rows[PL_PLOT_POINTS][4];
    size_t last_inside = 0;
    for (size_t i = 0; i < taken; i++) {
        const double *r = history.values + 1;
        const size_t k = pl_spread(i, taken, history.rows);
        rows[i][0] = series->iterations = (double)k;
        rows[i][1] = r[k * stride];
        rows[i][2] = r[k * stride] / r[0];
        rows[i][3] = k > 0 ? r[stride] / r[0] * pow(bound, (double)k - 1) : NAN;
        pl_extent_add(&f->y, rows[i][2] > 0 ? fmax(fmin(rows[i][2], most), least) : NAN);
        last_inside = rows[i][2] >= least && rows[i][2] <= most ? i : last_inside;
    }
    for (size_t i = 0; i < taken; i++) {
        pl_script_numbers(f->plot->data.stream, rows[i], PL_COUNT(rows[i]));
        end_row(f, series, point, i == last_inside);
    }
    fputs(series->count > 1 ? "\n" : "", f->plot->data.stream);
    series->bounded = bound < 1 && history.rows > 2;
    f->bounded = f->bounded || series->bounded;
    free(history.values);
    return true;
}

static enum pl_absence absence_of(const struct pl_point *point)
{
    switch (point->mark) {
    case PL_MARK_FAILED:
        return PL_ABSENT_FAILED;
    case PL_MARK_PENDING:
        return PL_ABSENT_PENDING;
    case PL_MARK_DIVERGED:
        return PL_ABSENT_DIVERGED;
    default:
        return isfinite(point->x) && isfinite(point->y) ? PL_ABSENT_NOT_POSITIVE
                                                        : PL_ABSENT_NO_VALUE;
    }
}

/* Every run has a row, even one that has no place in the picture. */
static bool write_series(struct pl_figure *f, struct pl_series *series, struct pl_error *error)
{
    const bool residuals = f->curves->spec->kind == PL_PLOT_RESIDUALS;
    bool ok = true;
    for (const struct pl_point *point = series->points;
         ok && point < series->points + series->count; point++) {
        const bool shown = pl_point_shown(f->curves, point);
        if (residuals && shown) {
            ok = write_history(f, series, point, error);
        } else {
            const double row[] = {residuals ? NAN : point->x, residuals ? NAN : point->y,
                                  residuals ? NAN : (double)point->line, NAN};
            pl_script_numbers(f->plot->data.stream, row, residuals ? 4 : 3);
            end_row(f, series, point, shown);
            pl_extent_add(&f->y, shown ? point->y : NAN);
        }
        if (shown) {
            series->shown = f->has_curve[point->curve] = f->has_line[point->line] = true;
            series->on_lines = series->on_lines || point->line != PL_LINE_NONE;
        } else {
            f->absent[residuals && point->y == 0 ? PL_ABSENT_NO_VALUE : absence_of(point)]++;
        }
    }
    return ok;
}

struct pl_phrase pl_curve_name(const struct pl_curves *c, size_t curve)
{
    struct pl_phrase entry =
        pl_describe(c->view, pl_list_names(&c->by), c->groups.first[curve / c->y.count]);
    if (c->y.count > 1) {
        pl_phrase_add(&entry, "%s", entry.text[0] != '\0' ? ": " : "");
        pl_phrase_name(&entry, c->view, c->y.names[curve % c->y.count]);
    }
    pl_phrase_add(&entry, "%s", entry.text[0] == '\0' && c->groups.count > 1 ? "default" : "");
    return entry;
}

struct pl_phrase pl_panel_heading(const struct pl_curves *c, size_t panel)
{
    return pl_describe(c->view, pl_list_names(&c->panel_keys), c->panels.first[panel]);
}

bool pl_figure_write_data(struct pl_figure *f, const struct pl_point **next, struct pl_error *error)
{
    const struct pl_curves *c = f->curves;
    const struct pl_point *end = c->points + c->count;
    const size_t first_panel = (*next)->panel;
    bool ok = true;
    for (; ok && *next < end && (*next)->panel < first_panel + PL_MAX_PANELS; f->count++) {
        struct pl_series *series = &f->series[f->count];
        const struct pl_point *first = series->points = *next;
        for (; *next < end && (*next)->panel == first->panel && (*next)->curve == first->curve;
             ++*next) {
            series->count++;
        }
        struct pl_phrase name = pl_panel_heading(c, first->panel);
        pl_phrase_add(&name, "%s%s", name.text[0] != '\0' ? "; " : "",
                      pl_curve_name(c, first->curve).text);
        pl_script_block(f->plot->data.stream, f->count, name.text,
                        c->spec->kind == PL_PLOT_RESIDUALS
                            ? "iteration residual relative_residual bound run signs"
                            : "x y line(1:DNC,2:DIV,3:inf) run signs");
        ok = write_series(f, series, error);
        f->panels = first->panel + 1 - first_panel;
    }
    return ok;
}
