/* Plots before they are drawn: gnuplot's commands and data, in memory. */
#ifndef PINTLAB_REPORT_PLOT_H
#define PINTLAB_REPORT_PLOT_H

#include "report/view.h"

/* What keeps a report quick and its plots legible, whatever the size of the sweep. */
enum {
    PL_PLOT_CURVES = 8,   /* in a plot */
    PL_PLOT_POINTS = 256, /* on a curve, or along a side of an image */
    PL_PLOTS_OF_A_KIND = 4
};

enum pl_format { PL_FORMAT_SVG, PL_FORMAT_PDF, PL_FORMAT_COUNT };
extern const char *const pl_format_suffixes[PL_FORMAT_COUNT];

enum { PL_PLOT_NAME_SIZE = 96 };

struct pl_plot {
    struct pl_plot *next;
    char name[PL_PLOT_NAME_SIZE]; /* of its files, without their suffixes */
    size_t run;                   /* the number of its run, from 1; or 0 for several */
    struct pl_phrase caption;
    double height; /* in inches */
    double below;  /* lines of text between the axis label and the lower edge */
    struct pl_buffer commands, data;
    bool drawn[PL_FORMAT_COUNT];
};

struct pl_plots {
    struct pl_plot *first, *last;
    char notes[PL_MESSAGE_SIZE]; /* what was left out */
};
void pl_plots_free(struct pl_plots *plots);

/* A plot with open buffers, called "FIRST-SECOND", or "FIRST" where `second` is empty. Its commands
 * start with the common style, and find their data file in the variable `data`. */
struct pl_plot *pl_plot_begin(const char *first, const char *second, struct pl_error *error);

/* Closes the buffers and adds the plot to the list; or else frees it. */
bool pl_plot_end(struct pl_plots *plots, struct pl_plot *plot, struct pl_error *error);

/* The kinds of plot. Each adds nothing where the results give it nothing to show. */
bool pl_plot_residuals(struct pl_plots *plots, const struct pl_view *view, struct pl_error *error);
bool pl_plot_trends(struct pl_plots *plots, const struct pl_view *view, struct pl_error *error);

typedef bool pl_run_plotter(struct pl_plots *plots, const struct pl_view *view, size_t run,
                            struct pl_error *error);
pl_run_plotter pl_plot_history, pl_plot_operators, pl_plot_modes, pl_plot_solution;

/* Finds a run by its id, the start of its id, or its number. */
bool pl_find_run(const struct pl_results *results, const char *name, size_t *run,
                 struct pl_error *error);

/* The sweep's plots, those of a few runs, and those of the runs that are asked for.
 * A run's damaged file costs its plot and a warning. */
void pl_plots_choose(struct pl_plots *plots, const struct pl_view *view, struct pl_names asked,
                     char *warnings);

#define PL_PLOTS_FOLDER "plots"

/* Makes `folder` hold the scripts and data of these plots and of no others, and finds which are
 * drawn already. An edited script that is out of date moves, with its files, and gets a warning;
 * with no plots and NULL for `warnings`, it stays. */
bool pl_plot_files_update(const char *folder, struct pl_plots *plots, char *warnings,
                          struct pl_error *error);

/* Pictures bear this in front of their names until they are whole. */
#define PL_DRAWING_PREFIX ".drawing-"

/* Draws what is not drawn yet, in the folder that holds the data. What fails is a warning. */
void pl_gnuplot_draw(const char *program, const char *folder, struct pl_plots *plots,
                     char *warnings);

#endif
