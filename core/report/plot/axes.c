/* A panel's x axis, and its reference slopes. */
#include "report/plot/curves.h"

#include "report/value.h"

#include <math.h>
#include <string.h>

enum { MOST_TICS = 12, TIC_CHARACTERS = 26, SHORT_NUMBER = 6 };

struct tic {
    double x;
    size_t run;
};

/* The different values of x, rising. Returns their number, or MOST_TICS + 1 for more. */
static size_t list_tics(const struct pl_curves *c, const struct pl_point *points, size_t count,
                        struct tic tics[MOST_TICS + 1])
{
    size_t found = 0;
    for (; found <= MOST_TICS; found++) {
        tics[found] = (struct tic){INFINITY, 0};
        for (const struct pl_point *point = points; point < points + count; point++) {
            if (point->x < tics[found].x && (found == 0 || point->x > tics[found - 1].x) &&
                (!c->numeric || pl_point_shown(c, point))) {
                tics[found] = (struct tic){point->x, point->run};
            }
        }
        if (isinf(tics[found].x)) {
            break;
        }
    }
    return found;
}

static struct pl_phrase tic_label(const struct pl_curves *c, size_t run)
{
    struct pl_phrase whole = {""}, label = {""};
    pl_phrase_heading(&whole, c->view, run, c->spec->x);
    pl_phrase_quote(&label, pl_phrase_plain(whole.text).text, TIC_CHARACTERS);
    return c->numeric ? whole : label;
}

double pl_curves_slant(const struct pl_curves *c, size_t characters)
{
    struct tic tics[MOST_TICS + 1];
    const size_t count =
        c->numeric || c->spec->x == NULL ? 0 : list_tics(c, c->points, c->count, tics);
    size_t widest = 0;
    for (size_t i = 0; i < count; i++) {
        widest = pl_most(widest, pl_phrase_width(tic_label(c, tics[i].run).text));
    }
    return (widest + 1) * count > characters ? 0.042 * (double)widest : 0;
}

/* A text axis names its values, or of many some that are spread evenly. */
static void write_names(FILE *out, const struct pl_curves *c, size_t characters)
{
    double last = 0;
    for (size_t i = 0; i < c->count; i++) {
        last = fmax(last, c->points[i].x);
    }
    const size_t count = pl_least((size_t)last + 1, characters / 3);
    fprintf(out, "at(x) = x\nset xrange [-0.5:%g]\nset xtics (", last + 0.5);
    for (size_t i = 0; i < count; i++) {
        const struct pl_point *point = c->points;
        while (point->x != (double)pl_spread(i, count, (size_t)last + 1)) {
            point++;
        }
        pl_script_tic(out, tic_label(c, point->run).text, false);
        fprintf(out, " %g%s", point->x, i + 1 < count ? ", " : ") noenhanced");
    }
    fputs(pl_curves_slant(c, characters) > 0 ? " rotate by 50 right\n" : "\n", out);
}

/* A few short values of a key are its tics, as far as their labels do not touch. */
static void write_key_tics(FILE *out, const struct pl_curves *c, const struct tic *tics,
                           size_t count, double zero, double characters_a_unit)
{
    const struct pl_style style = pl_style_of(c->view, c->spec->x);
    bool named = style.numeric && pl_is_input(c->view, c->spec->x) && count <= MOST_TICS;
    for (size_t i = 0; named && i < count; i++) {
        named = style.powers || zero > 0 ||
                pl_phrase_width(tic_label(c, tics[i].run).text) <= SHORT_NUMBER;
    }
    double taken = -INFINITY; /* the right end of the last label, in characters */
    for (size_t i = 0; named && i < count; i++) {
        const struct pl_phrase label = tic_label(c, tics[i].run);
        const double half =
            (double)pl_phrase_width(label.text) / 2 + (strchr(label.text, '^') ? -0.2 : 0.4);
        const double x = characters_a_unit * (c->log_x ? log10(fmax(tics[i].x, zero)) : tics[i].x);
        if (x - half >= taken) {
            fputs(i == 0 ? "set xtics (" : ", ", out);
            pl_script_tic(out, label.text, true);
            fprintf(out, " at(%.10g)", tics[i].x);
            taken = x + half;
        }
        fputs(i + 1 == count ? ")\n" : "", out);
    }
    if (!named && zero > 0) {
        fputs("set xtics add ('0' at(0))\n", out);
    }
}

void pl_curves_x_axis(FILE *out, const struct pl_curves *c, const struct pl_point *points,
                      size_t count, size_t characters)
{
    if (!c->numeric) {
        write_names(out, c, characters);
        return;
    }
    struct pl_extent x = {0};
    bool has_zero = false, whole = true;
    for (const struct pl_point *point = points; point < points + count; point++) {
        if (pl_point_shown(c, point)) {
            has_zero = has_zero || (c->log_x && point->x == 0);
            whole = whole && point->x == round(point->x);
            pl_extent_add(&x, c->log_x && point->x == 0 ? NAN : point->x);
        }
    }
    const double zero = !has_zero     ? 0
                        : x.count > 0 ? x.least / fmax(pow(x.most / x.least, 0.25), 2)
                                      : 1;
    if (has_zero) {
        pl_extent_add(&x, zero);
        fprintf(out, "at(x) = x > 0 ? x : %.10g\n", zero);
    } else {
        fputs("at(x) = x\n", out);
    }
    const struct pl_scale scale = {c->log_x, whole, 0.07, .tics = floor((double)characters / 6)};
    const struct pl_extent range = pl_script_axis(out, "x", x, scale);
    struct tic tics[MOST_TICS + 1];
    write_key_tics(out, c, tics, list_tics(c, points, count, tics), zero,
                   (double)characters / (range.most - range.least));
}

/* Each slope runs below the last step of the curve whose own slope is closest to it there. */
void pl_curves_slopes(FILE *out, const struct pl_curves *c, const struct pl_point *points,
                      size_t count)
{
    for (size_t s = 0; s < c->spec->slope_count; s++) {
        const double slope = c->spec->slopes[s];
        const struct pl_point *best = NULL;
        double least = INFINITY;
        for (const struct pl_point *b = points + 1; b < points + count; b++) {
            const struct pl_point *a = b - 1;
            const bool last = b + 1 == points + count || b[1].curve != b->curve || !(b[1].y > 0);
            const double miss = fabs(log(b->y / a->y) / log(b->x / a->x) - slope);
            if (last && a->curve == b->curve && a->x > 0 && a->y > 0 && miss < least) {
                best = b;
                least = miss;
            }
        }
        if (best != NULL) {
            const bool rightwards = best[-1].x < best->x;
            const struct pl_point *lower = (slope < 0) == rightwards ? best : best - 1;
            const double x = lower->x, y = lower->y / 3, far = (lower == best ? best - 1 : best)->x;
            fprintf(out,
                    "set arrow from %.6g, %.6g to %.6g, %.6g nohead ls 20 dt solid\n"
                    "set label 'slope %g' at %.6g, %.6g %s offset 0, -0.45 font small\n",
                    x, y, far, y * pow(far / x, slope), slope, x, y, slope < 0 ? "right" : "left");
        }
    }
}
