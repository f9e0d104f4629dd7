/* Pieces of a plot's commands and data. */
#ifndef PINTLAB_REPORT_SCRIPT_H
#define PINTLAB_REPORT_SCRIPT_H

#include "report/plot.h"

/* Rich text as a gnuplot string that runs nothing and expands nothing, followed by `enhanced` or
 * `noenhanced`. */
void pl_script_text(FILE *out, const char *rich);

/* The same for the label of a tic, which is also a format. That word is left to the caller: only
 * numbers are enhanced. */
void pl_script_tic(FILE *out, const char *rich, bool number);

/* "set title", broken into lines; and the same with what says which run a plot shows. */
void pl_script_title(struct pl_plot *plot, const char *rich);
struct pl_plot *pl_script_for_run(const struct pl_view *view, size_t run, const char *kind,
                                  struct pl_error *error);

/* Adds lines of text to the margin below the plot. */
void pl_script_room_below(struct pl_plot *plot, double lines);

/* Puts the legend below the plot, and makes room for it. */
void pl_script_legend(struct pl_plot *plot, size_t entries, size_t widest);

/* The legend of a plot with a curve for each of some runs, which may differ in `keys`. What they
 * have in common goes into the title. */
struct pl_legend {
    struct pl_phrase title, entries[PL_PLOT_CURVES];
    size_t widest;
};
void pl_legend_make(const struct pl_view *view, struct pl_names keys, const size_t *runs,
                    size_t count, struct pl_legend *legend);

/* Starts zeroed, and passes over what is not finite. */
struct pl_extent {
    size_t count;
    double least, most;
    double least_positive; /* 0 while there is none */
};
void pl_extent_add(struct pl_extent *range, double value);

/* These fix the range of the axis "x", "y" or "cb", since gnuplot gives up on an empty one. */
void pl_script_linear(FILE *out, const char *axis, struct pl_extent range, double margin);
void pl_script_decades(FILE *out, const char *axis, struct pl_extent range);

/* A line of data. What is not finite is written as NaN. */
void pl_script_row(FILE *out, const double *values, size_t count);

/* Names block `index` of a data file, and its columns. */
void pl_script_block(FILE *out, size_t index, const char *rich, const char *columns);

/* The commands that draw a finished plot, in the format that the variable `suffix` names, to a
 * file with `prefix` in front of its name. */
void pl_script_draw(FILE *out, const struct pl_plot *plot, const char *prefix);

#endif
