/* Plots before they are drawn: gnuplot's commands and data, in memory. */
#ifndef PINTLAB_REPORT_PLOT_PLOT_H
#define PINTLAB_REPORT_PLOT_PLOT_H

#include "report/marks.h"

enum { PL_PLOT_POINTS = 256 }; /* of one run's data: on a curve, or along a side of an image */

enum pl_format { PL_FORMAT_SVG, PL_FORMAT_PDF, PL_FORMAT_COUNT };
extern const char *const pl_format_suffixes[PL_FORMAT_COUNT];

enum { PL_PLOT_NAME_SIZE = 96 };

struct pl_plot {
    struct pl_plot *next;
    char name[PL_PLOT_NAME_SIZE]; /* of its files, without their suffixes */
    size_t run;                   /* the number of its run, from 1; or 0 for several */
    struct pl_phrase caption;
    double height; /* in inches */
    struct pl_buffer commands, data;
    bool drawn[PL_FORMAT_COUNT];
};

struct pl_plots {
    struct pl_plot *first, *last;
    char notes[PL_MESSAGE_SIZE]; /* what was left out */
};
void pl_plots_free(struct pl_plots *plots);

/* A plot with open buffers, whose name is the two parts together. Its commands start with the
 * common style, and find their data file in the variable `data`. */
struct pl_plot *pl_plot_begin(const char *name, const char *ending, struct pl_error *error);

/* Closes the buffers and adds the plot to the list; or else frees it. */
bool pl_plot_end(struct pl_plots *plots, struct pl_plot *plot, struct pl_error *error);
void pl_plot_abandon(struct pl_plot *plot); /* takes NULL */

/* Adds the figures of a specification: for all runs, or for one alone, numbered from 1. */
bool pl_plot_runs(struct pl_plots *plots, const struct pl_view *view,
                  const struct pl_plot_spec *spec, size_t only_run, struct pl_error *error);

/* One run's own plots. Each adds nothing where the run gives it nothing to show. */
typedef bool pl_run_plotter(struct pl_plots *plots, const struct pl_view *view, size_t run,
                            struct pl_error *error);
pl_run_plotter pl_plot_operators, pl_plot_rows, pl_plot_modes, pl_plot_solution;

/* `rows` is not empty, and has the columns of enum pl_rows_column. */
bool pl_plot_entries(struct pl_plots *plots, const struct pl_view *view, size_t run,
                     const struct pl_numbers *rows, bool circulant, struct pl_error *error);

/* The same in two dimensions, where `rows` has PL_ROWS_PLANE_COLUMNS. */
bool pl_plot_entry_images(struct pl_plots *plots, const struct pl_view *view, size_t run,
                          const struct pl_numbers *rows, bool circulant, struct pl_error *error);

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
