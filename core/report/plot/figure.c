/* The commands that draw a plot's figures. */
#include "report/plot/figure.h"

#include "report/value.h"

#include <math.h>

enum { MOST_FIGURES = 4 }; /* of a plot */

static const char *const line_labels[PL_LINE_COUNT] = {NULL, "DNC", "DIV", "∞"};
static const double line_spacing = 0.15; /* as a share of the y axis */

/* The plot's own, or the settings that all its runs share. */
static struct pl_phrase title_of(const struct pl_curves *c)
{
    const struct pl_list *naming = &c->view->naming;
    struct pl_list shared = {0};
    for (size_t i = 0; i < naming->count; i++) {
        if (!pl_list_has(&c->by, naming->names[i]) &&
            !pl_list_has(&c->panel_keys, naming->names[i]) &&
            pl_groups_count(&c->runs, (struct pl_names){1, &naming->names[i]}) == 1) {
            pl_list_add(&shared, naming->names[i]);
        }
    }
    struct pl_phrase title = {""};
    pl_phrase_quote(&title, c->spec->title != NULL ? c->spec->title : "", PL_PHRASE_SIZE / 2);
    return c->spec->title != NULL
               ? title
               : pl_describe(c->view, pl_list_names(&shared), c->runs.indices[0]);
}

static void add_notes(const struct pl_figure *f, struct pl_notes *notes)
{
    static const char *const reasons[PL_ABSENCE_COUNT] = {"failed", "pending", "diverged",
                                                          "without a value", "not positive"};
    const struct pl_curves *c = f->curves;
    struct pl_phrase *note = &notes->lines[notes->count];
    for (size_t i = 0; i < PL_ABSENCE_COUNT; i++) {
        if (f->absent[i] > 0) {
            pl_phrase_add(note, "%s%zu %s", note->text[0] == '\0' ? "Not shown: " : ", ",
                          f->absent[i], reasons[i]);
        }
    }
    pl_phrase_add(note, "%s", note->text[0] != '\0' ? ". " : "");
    if (c->runs.count < c->view->runs.count && f->plot->run == 0) {
        pl_phrase_add(note, "Chosen by 'where': %zu of %zu runs. ", c->runs.count,
                      c->view->runs.count);
    }
    if (f->panels < c->panels.count) {
        pl_phrase_add(note, "Panels %zu to %zu of %zu%s.", f->series[0].points->panel + 1,
                      f->series[0].points->panel + f->panels, c->panels.count,
                      c->panels.count > (size_t)PL_MAX_PANELS * MOST_FIGURES
                          ? "; only the first 48 are drawn"
                          : "");
    }
    notes->count += note->text[0] != '\0';
}

/* Nothing lies between two names, so no line joins them. */
static bool has_lines(const struct pl_curves *c)
{
    return c->numeric || c->spec->kind == PL_PLOT_RESIDUALS;
}

static void write_frame(const struct pl_figure *f)
{
    const struct pl_curves *c = f->curves;
    const size_t characters = pl_frame_characters(f->panels);
    struct pl_frame frame = {title_of(c), .panels = f->panels, .notes = pl_notes_of(f->footnotes),
                             .below = pl_curves_slant(c, characters)};
    if (c->spec->kind == PL_PLOT_RESIDUALS) {
        pl_phrase_add(&frame.x_label, "iteration");
        pl_phrase_add(&frame.y_label, "relative residual");
    } else {
        pl_phrase_name(&frame.x_label, c->view, c->spec->x);
        pl_phrase_name(&frame.y_label, c->view,
                       c->spec->kind == PL_PLOT_SCALING ? "speed-up"
                       : c->y.count == 1                ? c->y.names[0]
                                                        : "");
    }
    pl_phrase_add(&f->plot->caption, "%s against %s.",
                  frame.y_label.text[0] != '\0' ? frame.y_label.text : "Results",
                  frame.x_label.text);
    for (size_t curve = 0; curve < PL_MAX_CURVES; curve++) {
        if (f->has_curve[curve]) {
            frame.legend[curve] =
                (struct pl_legend_entry){pl_curve_name(c, curve), curve + 1,
                                         has_lines(c) ? PL_SAMPLE_BOTH : PL_SAMPLE_MARKER};
        }
    }
    frame.legend[PL_MAX_CURVES] = (struct pl_legend_entry){{""}, PL_GUIDE_STYLE, PL_SAMPLE_LINE};
    pl_phrase_add(&frame.legend[PL_MAX_CURVES].text, "%s",
                  f->bounded                         ? "two-level bound"
                  : c->spec->kind == PL_PLOT_SCALING ? "ideal"
                                                     : "");
    for (size_t i = 0; i < f->count; i++) {
        struct pl_phrase heading = pl_panel_heading(c, f->series[i].points->panel);
        frame.heading_lines = pl_most(frame.heading_lines, pl_phrase_wrap(&heading, characters));
    }
    add_notes(f, &frame.notes);
    pl_script_frame(f->plot, frame);
}

/* All panels share it. It defines height(y, line), the place of a point. */
static void write_y_axis(const struct pl_figure *f)
{
    const struct pl_curves *c = f->curves;
    FILE *out = f->plot->commands.stream;
    struct pl_extent y = f->y;
    if (!c->log_y) {
        pl_extent_add(&y, 0);
    } else if (c->spec->slope_count > 0) {
        pl_extent_add(&y, y.least / 6);
    }
    double lines = 0;
    for (size_t line = PL_LINE_DNC; line < PL_LINE_COUNT; line++) {
        lines += f->has_line[line];
    }
    const struct pl_scale scale = {c->log_y, pl_list_has(&c->y, c->view->iterations), 0.07,
                                   lines > 0 ? line_spacing * (lines + 0.2) : 0,
                                   f->panels > 1 ? 5 : 7};
    const struct pl_extent range = pl_script_axis(out, "y", y, scale);
    fputs("height(y, line) = ", out);
    for (size_t line = PL_LINE_COUNT; line-- > PL_LINE_DNC;) {
        if (f->has_line[line]) {
            const double height =
                range.most + line_spacing * (lines-- - 0.4) * (range.most - range.least);
            fprintf(out, "line == %zu ? %.10g : ", line, c->log_y ? pow(10, height) : height);
        }
    }
    fputs(c->spec->kind == PL_PLOT_RESIDUALS ? "y == 0 ? 1e-300 : y # 0 leaves by the lower edge\n"
                                             : "y\n",
          out);
}

static void write_panel_axes(const struct pl_figure *f, const struct pl_series *first,
                             const struct pl_series *end, bool labelled)
{
    const struct pl_curves *c = f->curves;
    FILE *out = f->plot->commands.stream;
    const size_t characters = pl_frame_characters(f->panels);
    const size_t count = (size_t)(end[-1].points + end[-1].count - first->points);
    struct pl_phrase heading = pl_panel_heading(c, first->points->panel);
    (void)pl_phrase_wrap(&heading, characters);
    fputs("\nset title ", out);
    pl_script_text(out, heading.text);
    fprintf(out, " offset 0, -0.8\nset format y %s\n", labelled ? "y_format" : "''");
    for (size_t line = PL_LINE_DNC; line < PL_LINE_COUNT; line++) {
        if (f->has_line[line]) {
            fprintf(out, "set ytics add ('%s' height(0, %zu))\n", labelled ? line_labels[line] : "",
                    line);
        }
    }
    if (c->spec->kind == PL_PLOT_RESIDUALS) {
        struct pl_extent x = {1, 0, 1};
        for (const struct pl_series *series = first; series < end; series++) {
            pl_extent_add(&x, series->iterations);
        }
        (void)pl_script_axis(out, "x", x, (struct pl_scale){.whole = true, .margin = 0.05});
    } else {
        pl_curves_x_axis(out, c, first->points, count, characters);
        pl_curves_slopes(out, c, first->points, count);
    }
}

static void write_curve(const struct pl_figure *f, const struct pl_series *series)
{
    const bool residuals = f->curves->spec->kind == PL_PLOT_RESIDUALS;
    const char *const place = residuals ? "1:(height($3, 0))" : "(at($1)):(height($2, $3))";
    const size_t index = (size_t)(series - f->series), style = series->points->curve + 1;
    FILE *out = f->plot->commands.stream;
    fprintf(out, ", \\\n     data index %zu using %s with %s ls %zu", index,
            residuals ? place : "(at($1)):2", has_lines(f->curves) ? "linespoints" : "points",
            style);
    if (residuals) {
        fprintf(out, " pointinterval %g", floor(series->iterations / 12) + 1);
    }
    if (series->on_lines) {
        fprintf(out,
                ", \\\n     data index %zu using (at($1)):(height(NaN, $3)) with points ls %zu",
                index, style);
    }
    if (series->bounded) {
        fprintf(out, ", \\\n     data index %zu using 1:4 with lines ls %zu lw 0.8 dt 3", index,
                style);
    }
    if (series->signs) {
        fprintf(out,
                ", \\\n     data index %zu using %s:%d with labels left offset 0.5, 0.3 "
                "textcolor ls %zu noenhanced",
                index, place, residuals ? 6 : 5, style);
    }
}

static void write_commands(const struct pl_figure *f)
{
    FILE *out = f->plot->commands.stream;
    write_frame(f);
    write_y_axis(f);
    const struct pl_series *series = f->series, *last = f->series + f->count;
    for (size_t panel = 0; panel < f->panels; panel++) {
        const struct pl_series *end = series;
        while (end < last && end->points->panel == series->points->panel) {
            end++;
        }
        write_panel_axes(f, series, end, panel % pl_frame_columns(f->panels) == 0);
        /* gnuplot refuses a panel without anything to draw. */
        fprintf(out, "plot %s with lines ls 20",
                f->curves->spec->kind == PL_PLOT_SCALING ? "x" : "NaN");
        for (; series < end; series++) {
            if (series->shown) {
                write_curve(f, series);
            }
        }
        fputs("\nunset label; unset arrow\n", out);
    }
}

bool pl_plot_runs(struct pl_plots *plots, const struct pl_view *view,
                  const struct pl_plot_spec *spec, size_t only_run, struct pl_error *error)
{
    static const char *const endings[MOST_FIGURES] = {"", "+2", "+3", "+4"};
    struct pl_curves curves;
    bool ok = pl_curves_make(view, spec, only_run, &curves, error), any = false;
    for (size_t i = 0; ok && i < curves.count; i++) {
        any = any || pl_point_shown(&curves, &curves.points[i]);
    }
    if (ok && !any && only_run == 0) {
        pl_message_add(plots->notes, "The plot %s is left out, since no run has a point in it.",
                       spec->name);
    }
    const struct pl_point *next = curves.points;
    for (size_t i = 0; ok && any && i < MOST_FIGURES && next < curves.points + curves.count; i++) {
        struct pl_figure figure = {&curves, .plot = pl_plot_begin(spec->name, endings[i], error)};
        ok = figure.plot != NULL && pl_figure_write_data(&figure, &next, error);
        if (ok) {
            figure.plot->run = only_run;
            write_commands(&figure);
            ok = pl_plot_end(plots, figure.plot, error);
        } else {
            pl_plot_abandon(figure.plot);
        }
    }
    if (ok && any && next < curves.points + curves.count) {
        pl_message_add(
            plots->notes, "The plot %s shows %zu of %zu runs; choose among them with 'where'.",
            spec->name, (size_t)(next - curves.points) / curves.y.count, curves.runs.count);
    }
    pl_curves_free(&curves);
    return ok;
}
