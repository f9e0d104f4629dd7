/* A panel that shows values on a grid by their colours. */
#ifndef PINTLAB_REPORT_PLOT_IMAGE_H
#define PINTLAB_REPORT_PLOT_IMAGE_H

#include "report/plot/script.h"

#define PL_COLOUR_BAR_INCHES 0.6 /* for pl_frame's `right` */

/* The evenly spaced places of the values along one axis. */
struct pl_places {
    double first, step;
    size_t count;
    size_t stride; /* between neighbours in the array of values */
};

enum pl_palette {
    PL_PALETTE_RISING,
    PL_PALETTE_SIGNED,      /* white at 0 */
    PL_PALETTE_LOGARITHMIC, /* of positive values */
};

struct pl_image {
    double *values;
    struct pl_places x, y;
    bool whole;       /* the places are whole numbers, and so are the tics */
    const char *tics; /* gnuplot's list for both axes; NULL for round numbers */
    struct pl_phrase heading;
    enum pl_palette palette;
    struct pl_extent colours; /* the values at the palette's ends */
};

/* Pixels for the places range.least, range.least + step, ... range.most. Of many places, several
 * share a pixel. The stride is left to pl_image_allocate. */
struct pl_places pl_pixels_for(struct pl_extent range, double step);

/* Gives an image with `x` and `y` its values, all `blank`. They are released with free(). */
bool pl_image_allocate(struct pl_image *image, double blank, struct pl_error *error);

/* Sets the pixel at (x, y), unless there is none or it has a value of larger modulus. */
void pl_image_put(struct pl_image *image, double x, double y, double value);

/* Adds `image`'s values to an extent. */
void pl_image_extend(const struct pl_image *image, struct pl_extent *extent);

/* Draws the frame's panel number `panel`, whose data is the block of that number. The last panel of
 * each row has the colour bar, so the panels of a row must have the same colours. */
void pl_script_image(struct pl_plot *plot, const struct pl_frame *frame, size_t panel,
                     const struct pl_image *image);

#endif
