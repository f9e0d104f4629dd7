/* Columns' names and values, written for a reader: by the experiment's `names`, if it has them. */
#ifndef PINTLAB_REPORT_VALUE_H
#define PINTLAB_REPORT_VALUE_H

#include "report/text.h"
#include "report/view.h"

enum { PL_WHOLE_NUMBERS = -1, PL_POWERS_OF_TEN = -2 };

/* How all the values of a column are written. */
struct pl_style {
    bool numeric; /* each heading is a number, or empty */
    bool powers;  /* values of nx, ny or nt that are all powers of two */
    int digits;   /* that tell a key's values apart */
    int decimals; /* of a result; or one of the two above */
};

struct pl_styles {
    struct pl_list columns;
    struct pl_style of[PL_MAX_LISTED];
    double *values; /* room for one a run */
};
struct pl_style pl_style_of(const struct pl_view *view, const char *column);

/* The decimals that give each of these results three digits, if that takes at most six places. */
int pl_decimals_for(const double *values, size_t count);

/* These append to a phrase: a column's name; a run's value as a heading, which is empty for an
 * unused key; its value as a result; and a number. */
void pl_phrase_name(struct pl_phrase *phrase, const struct pl_view *view, const char *column);
void pl_phrase_heading(struct pl_phrase *phrase, const struct pl_view *view, size_t run,
                       const char *column);
void pl_phrase_result(struct pl_phrase *phrase, const struct pl_view *view, size_t run,
                      const char *column);
void pl_phrase_number(struct pl_phrase *phrase, double value, int decimals);

/* A run's settings between commas, each as far as a reader needs it: "heun-u2, m = 2, F-cycle". */
struct pl_phrase pl_describe(const struct pl_view *view, struct pl_names keys, size_t run);

#endif
