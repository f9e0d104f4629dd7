/* Drawing plots with gnuplot, which is started without a shell. It is given the commands that are
 * in memory, never a script from the folder: whoever made that could run anything. */
#ifndef PINTLAB_REPORT_GNUPLOT_H
#define PINTLAB_REPORT_GNUPLOT_H

#include "report/plot.h"

/* Pictures bear this in front of their names until they are whole. */
#define PL_DRAWING_PREFIX ".drawing-"

/* Draws what is not drawn yet, in the folder that holds the data. What fails is a warning. */
void pl_gnuplot_draw(const char *program, const char *folder, struct pl_plots *plots,
                     char *warnings);

#endif
