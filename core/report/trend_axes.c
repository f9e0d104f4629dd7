#include "report/trend.h"

#include <math.h>
#include <string.h>

enum { NAMED_TICS = 12, TIC_CHARACTERS = 26, AXIS_CHARACTERS = 60 };

static void write_label(FILE *out, const char *axis, const char *name)
{
    struct pl_phrase label = {""};
    pl_phrase_key(&label, name);
    fprintf(out, "set %slabel ", axis);
    pl_script_text(out, label.text);
    putc('\n', out);
}

/* A tic at each of the key's values. Names that would overlap are slanted. */
static void write_tics(struct pl_plot *plot, const struct pl_drawing *d)
{
    FILE *out = plot->commands.stream;
    const struct pl_groups *places = &d->trend->places;
    const struct pl_results *results = d->trend->view->results;
    const bool numeric = d->style->numeric;
    const size_t tics = pl_least(places->count, NAMED_TICS);
    size_t widest = 0;
    const char *opening = "set xtics (";
    for (size_t i = 0; i < tics; i++) {
        const size_t place = pl_spread(i, tics, places->count), run = places->first[place];
        const char *text = pl_results_heading(results, run, d->trend->key);
        const double x = numeric ? pl_cell_number(results, run, d->trend->key) : (double)place;
        struct pl_phrase tic = {""};
        if (!isfinite(x)) {
            continue;
        }
        if (numeric) {
            pl_phrase_value(&tic, d->style, text);
        } else {
            pl_phrase_quote(&tic, text, TIC_CHARACTERS);
        }
        widest = pl_most(widest, pl_phrase_width(tic.text));
        fputs(opening, out);
        pl_script_tic(out, tic.text, numeric);
        fprintf(out, " at(%.10g)", x);
        opening = ", ";
    }
    fputs(numeric ? ")\n" : ") noenhanced\n", out);
    if ((widest + 1) * tics > AXIS_CHARACTERS) {
        fputs("set xtics rotate by 35 right\nset lmargin 13\n", out);
        fputs(numeric ? "" : "unset xlabel\n", out);
        pl_script_room_below(plot, 0.27 * (double)widest - (numeric ? 0 : 1.5));
    }
}

/* Whether two of the key's values lie too close for a tic each. `least` is the lower end of a
 * logarithmic axis, and 0 for a linear one. */
static bool crowded(const struct pl_drawing *d, double least)
{
    for (size_t i = 1; i < d->point_count; i++) {
        const double a = d->points[i - 1].x, b = d->points[i].x;
        const double share = least > 0 ? log(b / fmax(a, least)) / log(d->x.most / least)
                                       : (b - a) / (d->x.most - d->x.least);
        if (share > 0 && share < 0.06) {
            return true;
        }
    }
    return d->trend->places.count > NAMED_TICS;
}

/* Values that grow geometrically get a logarithmic axis, on which 0 stands one step to the left. */
static void write_x_axis(struct pl_plot *plot, const struct pl_drawing *d)
{
    FILE *out = plot->commands.stream;
    const double places = (double)d->trend->places.count;
    const bool numeric = d->style->numeric;
    const double ratio = d->x.least >= 0 ? d->x.most / d->x.least_positive : 1;
    const double least =
        d->x.least > 0 ? d->x.least : d->x.least_positive / pow(ratio, 1 / fmax(places - 2, 1));
    const bool logarithmic = numeric && d->column != NULL && ratio >= 8 && ratio < 1e100 &&
                             (d->style->powers || ratio > 2 * places) &&
                             (d->x.least > 0 || !crowded(d, least));
    write_label(out, "x", d->trend->key);
    if (logarithmic) {
        const double pad = pow(ratio, 0.04);
        fprintf(out, "at(x) = x > 0 ? x : %.10g\nset logscale x\nset xrange [%.10g:%.10g]\n", least,
                least / pad, d->x.most * pad);
    } else {
        fputs("at(x) = x\n", out);
        pl_script_linear(out, "x", d->x, numeric ? 0.04 : 0.5 / fmax(d->x.most - d->x.least, 1));
    }
    if (!numeric || !crowded(d, logarithmic ? least : 0)) {
        write_tics(plot, d);
    }
}

/* Whole tics from 0. Runs that did not converge get a line of their own, above all counts. */
static void write_counts(FILE *out, const struct pl_drawing *d)
{
    const double most = fmax(d->y.most, 1), unit = pow(10, floor(log10(fmax(most / 1.6, 1))));
    const double step = most > 8 * unit ? 2 * unit : most > 3 * unit || unit == 1 ? unit : unit / 2;
    const double top = step * ceil(most / step);
    fprintf(out, "set ytics 0, %g, %g\nset yrange [0:%g]\n", step, top,
            top + step * (d->unconverged ? 1.4 : 0.4));
    if (d->unconverged) {
        fprintf(out, "dnc = %g\nset ytics add ('DNC' dnc)\n", top + step);
    }
}

void pl_trend_axes(struct pl_plot *plot, const struct pl_drawing *d)
{
    FILE *out = plot->commands.stream;
    write_x_axis(plot, d);
    write_label(out, "y", d->column != NULL ? d->column : "speed-up");
    if (d->column != NULL && strstr(d->column, "iterations") != NULL) {
        write_counts(out, d);
    } else if (d->column != NULL && d->y.least > 0 && d->y.most > 30 * d->y.least) {
        pl_script_decades(out, "y", d->y);
    } else {
        const double most = fmax(d->y.most, d->column != NULL ? 0 : d->x.most);
        fprintf(out, "set yrange [%.10g:%.10g]\n", fmin(1.05 * d->y.least, 0),
                most > 0 ? 1.05 * most : 1);
    }
}
