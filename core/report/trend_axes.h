/* A trend's points, and the axes that suit them. */
#ifndef PINTLAB_REPORT_TREND_AXES_H
#define PINTLAB_REPORT_TREND_AXES_H

#include "report/script.h"
#include "report/trend.h"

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
