/* The folder plots/. A script's first line is a stamp, with the plot's name and hashes of the
 * script and its data. It tells which files are pintlab's, which are up to date, and which scripts
 * the user has edited. */
#ifndef PINTLAB_REPORT_PLOT_FILES_H
#define PINTLAB_REPORT_PLOT_FILES_H

#include "report/plot.h"

#define PL_PLOTS_FOLDER "plots"

/* Makes `folder` hold the scripts and data of these plots and of no others, and finds which are
 * drawn already. An edited script that is out of date moves, with its files, and gets a warning;
 * with no plots and NULL for `warnings`, it stays. */
bool pl_plot_files_update(const char *folder, struct pl_plots *plots, char *warnings,
                          struct pl_error *error);

#endif
