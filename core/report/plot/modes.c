/* The two-level estimates for each mode. */
#include "report/plot/script.h"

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

bool pl_plot_modes(struct pl_plots *plots, const struct pl_view *view, size_t run,
                   struct pl_error *error)
{
    struct pl_numbers modes;
    if (!pl_results_modes(view->results, run, &modes, error)) {
        return false;
    }
    const bool wanted = has_estimates(&modes);
    const struct pl_frame frame = {.x_label = {"frequency θ"},
                                   .y_label = {"convergence factor"},
                                   .legend = {{{"bound"}, 1, PL_SAMPLE_LINE},
                                              {{"exact norm"}, 2, PL_SAMPLE_LINE},
                                              {{"LFA"}, 3, PL_SAMPLE_LINE}}};
    struct pl_plot *plot = wanted ? pl_plot_for_run(view, run, "-modes", frame, error) : NULL;
    if (plot != NULL) {
        FILE *out = plot->commands.stream;
        (void)pl_script_axis(out, "y", write_modes(plot->data.stream, &modes),
                             (struct pl_scale){.log = true, .margin = 0.05});
        fputs("set xrange [0:pi]\n"
              "set xtics ('0' 0, 'π/4' pi/4, 'π/2' pi/2, '3π/4' 3*pi/4, 'π' pi)\n\n"
              "plot for [i=1:3] data using 1:(column(i + 3)) with lines ls i\n",
              out);
        pl_phrase_add(&plot->caption, "Two-level estimates for each Fourier mode.");
    }
    free(modes.values);
    return !wanted || (plot != NULL && pl_plot_end(plots, plot, error));
}
