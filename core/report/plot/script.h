/* Pieces of a plot's commands and data. */
#ifndef PINTLAB_REPORT_PLOT_SCRIPT_H
#define PINTLAB_REPORT_PLOT_SCRIPT_H

#include "report/plot/plot.h"

/* Rich text as a gnuplot string that runs nothing and expands nothing, followed by `enhanced` or
 * `noenhanced`. */
void pl_script_text(FILE *out, const char *rich);

/* The same for the label of a tic, which is also a format. That word is left to the caller: only
 * numbers are enhanced. */
void pl_script_tic(FILE *out, const char *rich, bool number);

/* Numbers in a line of data, which the caller ends. What is not finite is written as NaN. */
void pl_script_numbers(FILE *out, const double *values, size_t count);
void pl_script_row(FILE *out, const double *values, size_t count); /* a whole line */

/* Names block `index` of a data file, and its columns. */
void pl_script_block(FILE *out, size_t index, const char *rich, const char *columns);

/* Starts zeroed, and passes over what is not finite. */
struct pl_extent {
    size_t count;
    double least, most;
};
void pl_extent_add(struct pl_extent *extent, double value);

struct pl_scale {
    bool log, whole; /* whole: tics only at whole numbers */
    double margin;   /* at both ends, as a share of the values' span */
    double headroom; /* without tics, above that: as a share of the rest */
    double tics;     /* the most; 0 for 6 */
};

/* Sets the range and tics of the axis "x", "y" or "cb". Returns the range without the headroom: for
 * a logarithmic axis, as exponents. */
struct pl_extent pl_script_axis(FILE *out, const char *axis, struct pl_extent values,
                                struct pl_scale scale);

enum { PL_MAX_CURVES = 12 }; /* there are as many line styles, from 1 */
enum { PL_PSI_STYLE = 13, PL_GUIDE_STYLE = 20 };

enum pl_sample { PL_SAMPLE_BOTH, PL_SAMPLE_LINE, PL_SAMPLE_MARKER };
struct pl_legend_entry {
    struct pl_phrase text; /* empty for no entry */
    size_t style;
    enum pl_sample sample;
};

/* What surrounds a figure's panels. Every figure is as wide as a journal's column. */
struct pl_frame {
    struct pl_phrase title, x_label, y_label;
    size_t panels;        /* 0 for 1 */
    size_t columns;       /* that they stand in; 0 for pl_frame_columns */
    size_t heading_lines; /* above each panel */
    struct pl_legend_entry legend[PL_MAX_CURVES + 1];
    struct pl_notes notes;
    bool square;
    double right, below; /* inches more beside each panel: for a colour bar, for slanted tics */
};
void pl_script_frame(struct pl_plot *plot, struct pl_frame frame);

/* The columns that the panels stand in, and the characters that fit across one. */
size_t pl_frame_columns(size_t panels);
size_t pl_frame_characters(size_t panels);
size_t pl_frame_columns_of(const struct pl_frame *frame);

/* Begins the plot "RUN-KIND" in a frame, whose title and notes say which run it shows. */
struct pl_plot *pl_plot_for_run(const struct pl_view *view, size_t run, const char *kind,
                                struct pl_frame frame, struct pl_error *error);

/* The commands that draw a finished plot, in the format that the variable `suffix` names, to a
 * file with `prefix` in front of its name. */
void pl_script_draw(FILE *out, const struct pl_plot *plot, const char *prefix);

#endif
