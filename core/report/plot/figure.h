/* One picture of a plot: some of its panels. */
#ifndef PINTLAB_REPORT_PLOT_FIGURE_H
#define PINTLAB_REPORT_PLOT_FIGURE_H

#include "report/plot/curves.h"

enum { PL_MAX_PANELS = 12 };

/* Why a run has no point. */
enum pl_absence {
    PL_ABSENT_FAILED,
    PL_ABSENT_PENDING,
    PL_ABSENT_DIVERGED,
    PL_ABSENT_NO_VALUE,
    PL_ABSENT_NOT_POSITIVE,
    PL_ABSENCE_COUNT
};

/* A curve in one panel, which is a block of the data file. */
struct pl_series {
    const struct pl_point *points;
    size_t count;
    bool shown, signs, on_lines, bounded;
    double iterations;
};

struct pl_figure {
    const struct pl_curves *curves;
    struct pl_plot *plot;
    size_t count, panels;
    struct pl_series series[PL_MAX_PANELS * PL_MAX_CURVES];
    struct pl_extent y;
    bool has_curve[PL_MAX_CURVES], has_line[PL_LINE_COUNT], bounded;
    size_t absent[PL_ABSENCE_COUNT];
    struct pl_footnotes footnotes;
};

/* Writes the data of the next panels, fills in the figure from them, and moves `next` past them. */
bool pl_figure_write_data(struct pl_figure *f, const struct pl_point **next,
                          struct pl_error *error);

struct pl_phrase pl_curve_name(const struct pl_curves *c, size_t curve);
struct pl_phrase pl_panel_heading(const struct pl_curves *c, size_t panel);

#endif
