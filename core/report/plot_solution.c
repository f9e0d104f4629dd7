/* A saved solution: an image of space and time, or a curve. */
#include "report/script.h"

#include <math.h>
#include <stdlib.h>

/* Where the sample's values lie. A plugin's own state has components in place of points. */
struct axes {
    double x0, dx, dt;
    const char *x_label, *t_label;
};

static struct axes find_axes(const struct pl_results *results, size_t run,
                             const struct pl_solution_sample *sample)
{
    const double nx = pl_cell_number(results, run, "nx");
    const double dt =
        pl_cell_number(results, run, "final_time") / pl_cell_number(results, run, "nt");
    struct axes axes = {0, (double)sample->column_stride, (double)sample->row_stride, "component",
                        "time step"};
    if (nx == (double)sample->points) {
        axes = (struct axes){-1, axes.dx * 2 / nx, axes.dt, "{/:Italic x}", axes.t_label};
    }
    if (dt > 0) {
        axes.dt *= dt;
        axes.t_label = "{/:Italic t}";
    }
    return axes;
}

static void set_span(FILE *out, const char *axis, double first, double step, size_t count)
{
    const struct pl_extent range = {2, first, first + step * (double)(count - 1), 0};
    pl_script_linear(out, axis, range, 0);
}

static void write_image(FILE *out, const struct pl_numbers *u, struct axes axes,
                        struct pl_extent values)
{
    set_span(out, "x", axes.x0, axes.dx, u->columns);
    set_span(out, "y", 0, axes.dt, u->rows);
    pl_script_linear(out, "cb", values, 0);
    fprintf(out,
            "unset grid\nunset key\nset palette cubehelix start 0.5 cycles -0.9 saturation 1.2\n"
            "set xlabel '%s'\nset ylabel '%s'\nset cblabel '{/:Italic u}' norotate\n\n"
            "plot data matrix using (%.17g + %.17g*$1):(%.17g*$2):3 with image\n",
            axes.x_label, axes.t_label, axes.x0, axes.dx, axes.dt);
}

/* A state too small for an image: each component against time. */
static void write_components(struct pl_plot *plot, const struct pl_numbers *u, struct axes axes,
                             struct pl_extent values)
{
    FILE *out = plot->commands.stream;
    set_span(out, "x", 0, axes.dt, u->rows);
    pl_script_linear(out, "y", values, 0.05);
    pl_script_legend(plot, u->columns, 3);
    fprintf(out,
            "set xlabel '%s'\nset ylabel '{/:Italic u}'\n\n"
            "plot for [j=1:%zu] data using (%.17g*$0):j with lines ls j \\\n"
            "     title sprintf('{/:Italic u}_{%%d}', j - 1)\n",
            axes.t_label, u->columns, axes.dt);
}

static void write_final(FILE *out, const struct pl_numbers *u, struct axes axes,
                        struct pl_extent values)
{
    set_span(out, "x", axes.x0, axes.dx, u->columns);
    pl_script_linear(out, "y", values, 0.05);
    fprintf(out,
            "unset key\nset xlabel '%s'\nset ylabel '{/:Italic u}'\n\n"
            "plot data using (%.17g + %.17g*$0):1 with %s ls 1\n",
            axes.x_label, axes.x0, axes.dx, u->columns > PL_PLOT_CURVES ? "lines" : "linespoints");
}

static void write_plot(struct pl_plot *plot, const struct pl_solution_sample *sample,
                       struct axes axes)
{
    const struct pl_numbers *u = &sample->numbers;
    const size_t count = u->rows * u->columns, length = u->rows > 1 ? u->columns : 1;
    struct pl_extent values = {0};
    pl_script_block(plot->data.stream, 0, "the solution",
                    u->rows > 1 ? "a line for each time, a column for each point" : "u");
    for (size_t i = 0; i < count; i++) {
        pl_extent_add(&values, u->values[i]);
        if (i % length == 0) {
            pl_script_row(plot->data.stream, &u->values[i], length);
        }
    }
    if (u->rows == 1) {
        write_final(plot->commands.stream, u, axes, values);
    } else if (u->columns <= PL_PLOT_CURVES) {
        write_components(plot, u, axes, values);
    } else {
        write_image(plot->commands.stream, u, axes, values);
    }
    pl_phrase_add(&plot->caption, "The solution %s",
                  u->rows > 1 ? "in space and time" : "at the final time");
    if (count < sample->times * sample->points) {
        pl_phrase_add(&plot->caption, ", at %zu of its %zu values", count,
                      sample->times * sample->points);
    }
    pl_phrase_add(&plot->caption, ".");
}

bool pl_plot_solution(struct pl_plots *plots, const struct pl_view *view, size_t run,
                      struct pl_error *error)
{
    struct pl_solution_sample sample;
    if (!pl_results_solution(view->results, run, PL_PLOT_POINTS + 1, &sample, error)) {
        return false;
    }
    const bool saved = sample.numbers.rows > 0 && sample.numbers.columns > 0;
    struct pl_plot *plot = saved ? pl_script_for_run(view, run, "solution", error) : NULL;
    if (plot != NULL) {
        write_plot(plot, &sample, find_axes(view->results, run, &sample));
    }
    free(sample.numbers.values);
    return !saved || (plot != NULL && pl_plot_end(plots, plot, error));
}
