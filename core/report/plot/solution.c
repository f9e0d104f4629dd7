/* A saved solution: an image of space and time, or a curve. */
#include "report/plot/script.h"

#include "grid/grid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEW_COMPONENTS = 8 }; /* too few for an image */

#define SYMBOL(letter) PL_MATH letter PL_MATH_END

/* Where the sample's values lie along space or time. */
struct direction {
    double first, step;
    size_t count;
    struct pl_phrase label;
};

/* Along x, if the state has one value at each grid point; else along the state's components. */
static struct direction find_space(const struct pl_results *results, size_t run,
                                   const struct pl_solution_sample *sample)
{
    const double nx = pl_cell_number(results, run, "nx"), stride = (double)sample->column_stride;
    const size_t count = sample->numbers.columns;
    const struct pl_axis x = pl_grid_line(sample->points, 1).axes[0];
    return nx == (double)sample->points
               ? (struct direction){x.origin, stride * x.length / nx, count, {SYMBOL("x")}}
               : (struct direction){0, stride, count, {"component"}};
}

/* An image's rows are evenly spaced, so with uneven steps the axis counts steps and not time. */
static struct direction find_time(const struct pl_results *results, size_t run,
                                  const struct pl_solution_sample *sample)
{
    const double given = pl_cell_number(results, run, "start_time");
    const double start = isnan(given) ? 0 : given;
    const double dt =
        (pl_cell_number(results, run, "final_time") - start) / pl_cell_number(results, run, "nt");
    const char *map = pl_results_cell(results, run, "time_map");
    const bool is_even = *map == '\0' || strcmp(map, "s") == 0;
    const double stride = (double)sample->row_stride;
    const size_t count = sample->numbers.rows;
    return dt > 0 && is_even ? (struct direction){start, stride * dt, count, {SYMBOL("t")}}
                             : (struct direction){0, stride, count, {"time step"}};
}

static void write_axis(FILE *out, const char *axis, const struct direction *along)
{
    const double last = along->first + along->step * (double)(along->count - 1);
    (void)pl_script_axis(out, axis, (struct pl_extent){2, along->first, last},
                         (struct pl_scale){0});
}

static struct pl_extent write_values(FILE *out, const struct pl_numbers *u)
{
    const size_t length = u->rows > 1 ? u->columns : 1;
    struct pl_extent values = {0};
    pl_script_block(out, 0, "the solution",
                    u->rows > 1 ? "a line for each time, a column for each point" : "u");
    for (size_t i = 0; i < u->rows * u->columns; i++) {
        pl_extent_add(&values, u->values[i]);
        if (i % length == 0) {
            pl_script_row(out, &u->values[i], length);
        }
    }
    return values;
}

static bool plot_sample(struct pl_plots *plots, const struct pl_view *view, size_t run,
                        const struct pl_solution_sample *sample, struct pl_error *error)
{
    const struct direction x = find_space(view->results, run, sample);
    const struct direction t = find_time(view->results, run, sample);
    const bool few = x.count <= FEW_COMPONENTS, image = t.count > 1 && !few;
    const bool components = t.count > 1 && few;
    struct pl_frame frame = {.x_label = components ? t.label : x.label,
                             .y_label = image ? t.label : (struct pl_phrase){SYMBOL("u")},
                             .right = image ? 0.6 : 0};
    for (size_t j = 0; components && j < x.count; j++) {
        frame.legend[j] = (struct pl_legend_entry){{""}, j + 1, PL_SAMPLE_LINE};
        pl_phrase_add(&frame.legend[j].text, SYMBOL("u_%zu"), j);
    }
    struct pl_plot *plot = pl_plot_for_run(view, run, "-solution", frame, error);
    if (plot == NULL) {
        return false;
    }
    FILE *out = plot->commands.stream;
    write_axis(out, "x", components ? &t : &x);
    (void)pl_script_axis(out, image ? "cb" : "y", write_values(plot->data.stream, &sample->numbers),
                         (struct pl_scale){.margin = image ? 0 : 0.05});
    if (image) {
        write_axis(out, "y", &t);
        fprintf(out,
                "unset grid\nset palette cubehelix start 0.5 cycles -0.9 saturation 1.2\n\n"
                "plot data matrix using (%.17g + %.17g*$1):(%.17g + %.17g*$2):3 with image\n",
                x.first, x.step, t.first, t.step);
    } else if (components) {
        fprintf(out, "\nplot for [j=1:%zu] data using (%.17g + %.17g*$0):j with lines ls j\n",
                x.count, t.first, t.step);
    } else {
        fprintf(out, "\nplot data using (%.17g + %.17g*$0):1 with %s ls 1\n", x.first, x.step,
                few ? "linespoints" : "lines");
    }
    pl_phrase_add(&plot->caption, "The solution %s",
                  t.count > 1 ? "in space and time" : "at the final time");
    if (x.count * t.count < sample->times * sample->points) {
        pl_phrase_add(&plot->caption, ", at %zu of its %zu values", x.count * t.count,
                      sample->times * sample->points);
    }
    pl_phrase_add(&plot->caption, ".");
    return pl_plot_end(plots, plot, error);
}

bool pl_plot_solution(struct pl_plots *plots, const struct pl_view *view, size_t run,
                      struct pl_error *error)
{
    struct pl_solution_sample sample;
    if (!pl_results_solution(view->results, run, PL_PLOT_POINTS + 1, &sample, error)) {
        return false;
    }
    const bool saved = sample.numbers.rows > 0 && sample.numbers.columns > 0;
    const bool ok = !saved || plot_sample(plots, view, run, &sample, error);
    free(sample.numbers.values);
    return ok;
}
