/* A result against one swept key, with a curve for each setting of the others. */
#ifndef PINTLAB_REPORT_TREND_H
#define PINTLAB_REPORT_TREND_H

#include "report/plot.h"

struct pl_trend {
    const struct pl_view *view;
    const char *key;
    struct pl_list others;           /* the keys that name a curve */
    struct pl_groups curves, places; /* by `others`, and by `key` */
};

/* Plots a column of the results; or with NULL, the speed-up from more threads. */
bool pl_trend_plot(struct pl_plots *plots, const struct pl_trend *trend, const char *column,
                   struct pl_error *error);

#endif
