/* A saved solution, with panels for each component: images of space and time, or curves; and in two
 * dimensions, images at a few times. */
#include "report/plot/image.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEW_POINTS = 8 }; /* too few for an image of space and time */
enum { MOST_COMPONENTS = 4 };

#define SYMBOL(letter) PL_MATH letter PL_MATH_END

/* Where the sample's values lie along space or time. */
struct direction {
    struct pl_places places;
    struct pl_phrase label;
};

struct picture {
    const struct pl_view *view;
    size_t run;
    const struct pl_solution_sample *sample;
    struct direction x, t;
    double start, dt;  /* of time, or of the steps' numbers */
    size_t components; /* that are shown */
};

static struct pl_places places_along(const struct pl_axis *axis, struct pl_sampling taken,
                                     size_t stride)
{
    return (struct pl_places){axis->origin, (double)taken.stride * axis->spacing, taken.count,
                              stride};
}

/* Along x, if the state is on the grid; else along the state's values. */
static struct direction find_space(const struct pl_solution_sample *sample)
{
    if (sample->grid.dimensions == 0) {
        return (struct direction){{0, (double)sample->x.stride, sample->x.count, 1}, {"component"}};
    }
    return (struct direction){places_along(&sample->grid.axes[0], sample->x, sample->components),
                              {SYMBOL("x")}};
}

/* The times of uneven steps are not stored, so there the steps are counted. */
static void find_time(struct picture *p)
{
    const struct pl_results *results = p->view->results;
    const double given = pl_cell_number(results, p->run, "start_time");
    const double start = isnan(given) ? 0 : given;
    const double dt = (pl_cell_number(results, p->run, "final_time") - start) /
                      pl_cell_number(results, p->run, "nt");
    const char *map = pl_results_cell(results, p->run, "time_map");
    const bool is_even = dt > 0 && (*map == '\0' || strcmp(map, "s") == 0);
    p->start = is_even ? start : 0;
    p->dt = is_even ? dt : 1;
    p->t.places = (struct pl_places){p->start, (double)p->sample->time.stride * p->dt,
                                     p->sample->time.count, p->sample->numbers.columns};
    pl_phrase_add(&p->t.label, "%s", is_even ? SYMBOL("t") : "time step");
}

/* Empty for a scalar equation. */
static struct pl_phrase component_name(const struct picture *p, size_t c)
{
    struct pl_phrase name = {""};
    if (p->sample->components > 1) {
        pl_phrase_add(&name, SYMBOL("u_%zu"), c);
    }
    return name;
}

static struct pl_plot *begin(const struct picture *p, struct pl_frame *frame, size_t panels_each,
                             struct pl_error *error)
{
    frame->panels = p->components * panels_each;
    frame->heading_lines = frame->panels > 1;
    return pl_plot_for_run(p->view, p->run, "-solution", *frame, error);
}

/* Enough for three digits of the time that has passed, and for a time's whole part. */
static int time_digits(const struct picture *p)
{
    const double span = p->dt * (double)(p->sample->times - 1), size = fabs(p->start) + span;
    return (int)fmin(fmax(3 + round(log10(size / span)), 1 + log10(size)), 15);
}

static struct pl_plot *plot_snapshots(const struct picture *p, struct pl_error *error)
{
    const struct pl_solution_sample *sample = p->sample;
    const size_t times = sample->time.count;
    struct pl_frame frame = {.x_label = p->x.label,
                             .y_label = {SYMBOL("y")},
                             .columns = times > 1 ? 2 : 1,
                             .square = true,
                             .right = PL_COLOUR_BAR_INCHES};
    struct pl_plot *plot = begin(p, &frame, times, error);
    for (size_t c = 0; plot != NULL && c < p->components; c++) {
        struct pl_image image = {.x = p->x.places,
                                 .y = places_along(&sample->grid.axes[1], sample->y,
                                                   sample->x.count * sample->components)};
        for (size_t i = c; i < times * sample->numbers.columns; i += sample->components) {
            pl_extent_add(&image.colours, sample->numbers.values[i]);
        }
        for (size_t i = 0; i < times; i++) {
            image.values = sample->numbers.values + i * sample->numbers.columns + c;
            image.heading = component_name(p, c);
            if (times > 1) {
                pl_phrase_add(&image.heading, "%s%s = %.*g", sample->components > 1 ? ", " : "",
                              p->t.label.text, time_digits(p),
                              p->start + p->dt * (double)pl_sample_time_point(sample, i));
            }
            pl_script_image(plot, &frame, c * times + i, &image);
        }
    }
    return plot;
}

static struct pl_plot *plot_space_and_time(const struct picture *p, struct pl_error *error)
{
    struct pl_frame frame = {
        .x_label = p->x.label, .y_label = p->t.label, .columns = 1, .right = PL_COLOUR_BAR_INCHES};
    struct pl_plot *plot = begin(p, &frame, 1, error);
    for (size_t c = 0; plot != NULL && c < p->components; c++) {
        struct pl_image image = {.values = p->sample->numbers.values + c,
                                 .x = p->x.places,
                                 .y = p->t.places,
                                 .heading = component_name(p, c)};
        pl_image_extend(&image, &image.colours);
        pl_script_image(plot, &frame, c, &image);
    }
    return plot;
}

/* A component's curves, as the columns of a block. */
static struct pl_extent write_curves(FILE *out, const struct picture *p, size_t c,
                                     const struct pl_places *along, size_t curves)
{
    struct pl_extent range = {0};
    pl_script_block(out, c, "the solution",
                    along == &p->t.places ? "a line for each time, a column for each point" : "u");
    for (size_t i = 0; i < along->count; i++) {
        double row[FEW_POINTS];
        for (size_t j = 0; j < curves; j++) {
            row[j] = p->sample->numbers.values[i * along->stride + j * p->x.places.stride + c];
            pl_extent_add(&range, row[j]);
        }
        pl_script_row(out, row, curves);
    }
    return range;
}

/* One state along x; or each of a few values along time. */
static struct pl_plot *plot_curves(const struct picture *p, struct pl_error *error)
{
    const bool in_time = p->t.places.count > 1, few = p->x.places.count <= FEW_POINTS;
    const struct pl_places *along = in_time ? &p->t.places : &p->x.places;
    const size_t curves = in_time ? p->x.places.count : 1;
    struct pl_frame frame = {
        .x_label = in_time ? p->t.label : p->x.label, .y_label = {SYMBOL("u")}, .columns = 1};
    for (size_t j = 0; in_time && j < curves; j++) {
        frame.legend[j] = (struct pl_legend_entry){{""}, j + 1, PL_SAMPLE_LINE};
        pl_phrase_add(&frame.legend[j].text,
                      p->sample->components > 1 ? "point %zu" : SYMBOL("u_%zu"), j);
    }
    struct pl_plot *plot = begin(p, &frame, 1, error);
    for (size_t c = 0; plot != NULL && c < p->components; c++) {
        FILE *out = plot->commands.stream;
        const double last = along->first + along->step * (double)(along->count - 1);
        (void)pl_script_axis(out, "x", (struct pl_extent){2, along->first, last},
                             (struct pl_scale){0});
        (void)pl_script_axis(out, "y", write_curves(plot->data.stream, p, c, along, curves),
                             (struct pl_scale){.margin = 0.05});
        fputs("set title ", out);
        pl_script_text(out, component_name(p, c).text);
        fprintf(out,
                " offset 0, -0.8\n"
                "plot for [j=1:%zu] data index %zu using (%.17g + %.17g*$0):j with %s ls j\n"
                "unset label; unset arrow\n\n",
                curves, c, along->first, along->step, few && !in_time ? "linespoints" : "lines");
    }
    return plot;
}

static void write_caption(struct pl_phrase *caption, const struct picture *p)
{
    const struct pl_solution_sample *sample = p->sample;
    const bool is_plane = sample->grid.dimensions == 2;
    const size_t times = sample->time.count;
    const size_t shown = times * sample->x.count * sample->y.count * sample->components;
    const size_t all = (is_plane ? times : sample->times) * pl_grid_values(&sample->grid);
    if (is_plane && times > 1) {
        pl_phrase_add(caption, "The solution at %zu times", times);
    } else {
        pl_phrase_add(caption, "The solution %s",
                      times > 1 ? "in space and time" : "at the final time");
    }
    if (shown < all) {
        pl_phrase_add(caption, ", at %zu of its %zu values", shown, all);
    }
    if (p->components < sample->components) {
        pl_phrase_add(caption, ": the first %zu of %zu components", p->components,
                      sample->components);
    }
    pl_phrase_add(caption, ".");
}

static bool plot_sample(struct pl_plots *plots, const struct pl_view *view, size_t run,
                        const struct pl_solution_sample *sample, struct pl_error *error)
{
    struct picture p = {.view = view,
                        .run = run,
                        .sample = sample,
                        .x = find_space(sample),
                        .components = pl_least(sample->components, MOST_COMPONENTS)};
    find_time(&p);
    struct pl_plot *plot = NULL;
    if (sample->grid.dimensions == 2) {
        plot = plot_snapshots(&p, error);
    } else if (sample->time.count > 1 && sample->x.count > FEW_POINTS) {
        plot = plot_space_and_time(&p, error);
    } else {
        plot = plot_curves(&p, error);
    }
    if (plot == NULL) {
        return false;
    }
    write_caption(&plot->caption, &p);
    return pl_plot_end(plots, plot, error);
}

bool pl_plot_solution(struct pl_plots *plots, const struct pl_view *view, size_t run,
                      struct pl_error *error)
{
    struct pl_solution_sample sample;
    if (!pl_results_solution(view->results, run, PL_PLOT_POINTS + 1, &sample, error)) {
        return false;
    }
    const bool ok = sample.numbers.rows == 0 || plot_sample(plots, view, run, &sample, error);
    free(sample.numbers.values);
    return ok;
}
