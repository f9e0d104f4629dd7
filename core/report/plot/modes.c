/* The two-level estimates for each mode. */
#include "report/plot/image.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

/* Of many modes, the one with the largest bound in each stretch: the peaks are what matters. */
static struct pl_extent write_modes(FILE *out, const struct pl_numbers *modes)
{
    const size_t stride = (modes->rows - 1) / PL_PLOT_POINTS + 1;
    const double *bounds = modes->values + PL_MODES_BOUND;
    struct pl_extent range = {0};
    pl_script_block(out, 0, "modes", "theta abs_lambda abs_mu bound exact_norm lfa");
    for (size_t start = 0; start < modes->rows; start += stride) {
        size_t best = start;
        for (size_t k = start; k < pl_least(start + stride, modes->rows); k++) {
            best = bounds[k * modes->columns] > bounds[best * modes->columns] ? k : best;
        }
        const double *row = &modes->values[best * modes->columns];
        pl_script_row(out, row, PL_MODES_COLUMNS);
        for (size_t i = PL_MODES_BOUND; i <= PL_MODES_LFA; i++) {
            pl_extent_add(&range, row[i] > 0 ? fmin(row[i], 1e12) : NAN);
        }
    }
    range.least = fmax(range.least, 1e-5 * fmin(range.most, 1));
    return range;
}

static bool has_estimates(const struct pl_numbers *modes)
{
    return modes->rows > 0 && !isnan(modes->values[PL_MODES_ABS_MU]);
}

static bool plot_curves(struct pl_plots *plots, const struct pl_view *view, size_t run,
                        const struct pl_numbers *modes, struct pl_error *error)
{
    const struct pl_frame frame = {.x_label = {"frequency θ"},
                                   .y_label = {"convergence factor"},
                                   .legend = {{{"bound"}, 1, PL_SAMPLE_LINE},
                                              {{"exact norm"}, 2, PL_SAMPLE_LINE},
                                              {{"LFA"}, 3, PL_SAMPLE_LINE}}};
    struct pl_plot *plot = pl_plot_for_run(view, run, "-modes", frame, error);
    if (plot == NULL) {
        return false;
    }
    FILE *out = plot->commands.stream;
    (void)pl_script_axis(out, "y", write_modes(plot->data.stream, modes),
                         (struct pl_scale){.log = true, .margin = 0.05});
    fputs("set xrange [0:pi]\n"
          "set xtics ('0' 0, 'π/4' pi/4, 'π/2' pi/2, '3π/4' 3*pi/4, 'π' pi)\n\n"
          "plot for [i=1:3] data using 1:(column(i + 3)) with lines ls i\n",
          out);
    pl_phrase_add(&plot->caption, "Two-level estimates for each Fourier mode.");
    return pl_plot_end(plots, plot, error);
}

/* For the frequencies of n points. With an even n, -pi and pi are one mode, and both are shown. */
static struct pl_places frequencies(double n)
{
    const double step = 2 * M_PI / n, most = floor(n / 2) * step;
    return pl_pixels_for((struct pl_extent){2, -most, most}, step);
}

/* modes.csv leaves out each mode's conjugate, which has the same bound. */
static void put_bounds(const struct pl_numbers *modes, struct pl_image *image)
{
    for (size_t k = 0; k < modes->rows; k++) {
        const double *row = &modes->values[k * modes->columns];
        const double x = row[PL_MODES_THETA], y = row[PL_MODES_THETA_Y],
                     bound = row[PL_MODES_BOUND];
        const double shown = isnan(bound) ? NAN : fmax(fmin(bound, 1e12), 1e-30);
        const double aliases[] = {y, y > M_PI * (1 - 1e-12) ? -y : y};
        for (size_t i = 0; i < PL_COUNT(aliases); i++) {
            pl_image_put(image, x, aliases[i], shown);
            pl_image_put(image, -x, -aliases[i], shown);
        }
    }
}

static bool plot_image(struct pl_plots *plots, const struct pl_view *view, size_t run,
                       const struct pl_numbers *modes, struct pl_error *error)
{
    const double nx = pl_cell_number(view->results, run, "nx");
    const double ny = pl_cell_number(view->results, run, "ny");
    PL_REQUIRE(nx >= 1 && ny >= 1 && (floor(nx / 2) + 1) * ny == (double)modes->rows, error,
               "a run's modes.csv does not have the modes of its grid");
    const struct pl_frame frame = {.x_label = {"frequency θ" PL_MATH "_x" PL_MATH_END},
                                   .y_label = {"frequency θ" PL_MATH "_y" PL_MATH_END},
                                   .heading_lines = 1,
                                   .square = true,
                                   .right = PL_COLOUR_BAR_INCHES};
    struct pl_image image = {.x = frequencies(nx),
                             .y = frequencies(ny),
                             .tics = "('−π' -pi, '−π/2' -pi/2, '0' 0, 'π/2' pi/2, 'π' pi)",
                             .heading = {"bound"},
                             .palette = PL_PALETTE_LOGARITHMIC};
    struct pl_plot *plot = pl_image_allocate(&image, NAN, error)
                               ? pl_plot_for_run(view, run, "-modes", frame, error)
                               : NULL;
    if (plot != NULL) {
        put_bounds(modes, &image);
        pl_image_extend(&image, &image.colours);
        image.colours.most = fmin(image.colours.most, 100);
        image.colours.least = 1e-4 * fmin(image.colours.most, 1);
        pl_script_image(plot, &frame, 0, &image);
        pl_phrase_add(&plot->caption, "The two-level bound for each Fourier mode.");
    }
    free(image.values);
    return plot != NULL && pl_plot_end(plots, plot, error);
}

bool pl_plot_modes(struct pl_plots *plots, const struct pl_view *view, size_t run,
                   struct pl_error *error)
{
    struct pl_numbers modes;
    bool ok = pl_results_modes(view->results, run, &modes, error);
    if (ok && has_estimates(&modes)) {
        ok = modes.columns > PL_MODES_THETA_Y ? plot_image(plots, view, run, &modes, error)
                                              : plot_curves(plots, view, run, &modes, error);
    }
    free(modes.values);
    return ok;
}
