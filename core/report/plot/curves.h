/* The runs of a plot, arranged in panels and curves so that no two share a point. */
#ifndef PINTLAB_REPORT_PLOT_CURVES_H
#define PINTLAB_REPORT_PLOT_CURVES_H

#include "report/plot/script.h"

/* Where a point stands: at its value, or on a line of its own above all values. */
enum pl_point_line { PL_LINE_NONE, PL_LINE_DNC, PL_LINE_DIVERGED, PL_LINE_INFINITE, PL_LINE_COUNT };

struct pl_point {
    size_t panel, curve, run;
    double position; /* along its curve */
    double x, y;     /* NaN where there is none; for a text, x is its number */
    enum pl_mark mark;
    enum pl_point_line line;
};

struct pl_curves {
    const struct pl_view *view;
    const struct pl_plot_spec *spec;
    struct pl_runs runs; /* those that `where` takes */
    struct pl_list y;    /* curve c shows column c % y.count; residuals have one too */
    struct pl_list by, panel_keys;
    struct pl_groups groups; /* by `by`: curve c belongs to group c / y.count */
    struct pl_groups panels;
    bool numeric, log_x, log_y; /* numeric: x is */
    size_t count;
    struct pl_point *points; /* by panel, curve and position */
};

/* `only_run` is 0, or the number of the one run to take. Free them even where this fails. */
bool pl_curves_make(const struct pl_view *view, const struct pl_plot_spec *spec, size_t only_run,
                    struct pl_curves *curves, struct pl_error *error);
void pl_curves_free(struct pl_curves *curves);

/* Whether a point has a place in the plot. */
bool pl_point_shown(const struct pl_curves *curves, const struct pl_point *point);

/* The commands for the x axis of the panel with these points, which also define at(x), the place
 * of a value. `characters` fit along it. */
void pl_curves_x_axis(FILE *out, const struct pl_curves *curves, const struct pl_point *points,
                      size_t count, size_t characters);

/* The inches that slanted names below an x axis take, or 0 if they fit side by side. */
double pl_curves_slant(const struct pl_curves *curves, size_t characters);

/* The commands for the reference slopes of the panel with these points. */
void pl_curves_slopes(FILE *out, const struct pl_curves *curves, const struct pl_point *points,
                      size_t count);

#endif
