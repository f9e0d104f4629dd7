/* A result against one swept key, with a curve for each setting of the others. */
#ifndef PINTLAB_REPORT_TREND_H
#define PINTLAB_REPORT_TREND_H

#include "report/script.h"

struct pl_trend {
    const struct pl_view *view;
    const char *key;
    struct pl_list others;           /* the keys that name a curve */
    struct pl_groups curves, places; /* by `others`, and by `key` */
};

/* Plots a column of the results; or with NULL, the speed-up from more threads. */
bool pl_trend_plot(struct pl_plots *plots, const struct pl_trend *trend, const char *column,
                   struct pl_error *error);

struct pl_point {
    size_t curve, run;
    double x, y; /* y is NaN for a run that did not converge */
};

struct pl_drawing {
    const struct pl_trend *trend;
    const struct pl_style *style; /* of the key */
    const char *column;           /* NULL for the speed-up */
    struct pl_point *points;      /* by curve, and then by x */
    size_t point_count;
    size_t *starts; /* of each curve in `points`, and the end of the last */
    size_t curve_count, shown;
    size_t runs[PL_PLOT_CURVES]; /* one of each curve that is shown */
    struct pl_extent x, y;
    bool unconverged, thinned;
};

/* This also defines at(x), the place of a key's value; and where some run did not converge, `dnc`,
 * the height of its mark. */
void pl_trend_axes(struct pl_plot *plot, const struct pl_drawing *d);

#endif
