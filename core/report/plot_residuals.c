/* Residual histories, with the two-level bound. */
#include "report/script.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <stdlib.h>

/* The bound holds from the first cycle on, after which the residual is zero at the F-points:
 * r_k <= r_1 bound^(k - 1). */
static void write_history(FILE *out, const struct pl_numbers *history, double bound,
                          struct pl_extent ranges[2])
{
    const double *r = history->values + 1;
    const size_t stride = history->columns, taken = pl_least(history->rows, PL_PLOT_POINTS);
    for (size_t i = 0; i < taken; i++) {
        const size_t k = pl_spread(i, taken, history->rows);
        const double row[] = {(double)k, r[k * stride], r[k * stride] / r[0],
                              k > 0 ? r[stride] / r[0] * pow(bound, (double)k - 1) : NAN};
        pl_script_row(out, row, PL_COUNT(row));
        pl_extent_add(&ranges[0], row[0]);
        /* Divergence must not squeeze the other curves flat. */
        pl_extent_add(&ranges[1], row[2] > 0 ? fmax(fmin(row[2], 1e8), 1e-24) : NAN);
    }
}

static void write_commands(struct pl_plot *plot, const struct pl_legend *legend,
                           const double *bounds, size_t count, struct pl_extent ranges[2])
{
    static const char bound_entry[] = "two-level bound";
    FILE *out = plot->commands.stream;
    bool bounded = false;
    for (size_t i = 0; i < count; i++) {
        bounded = bounded || bounds[i] < 1;
    }
    pl_script_title(plot, legend->title.text);
    pl_script_legend(plot, count + bounded,
                     pl_most(legend->widest, bounded ? sizeof bound_entry : 0));
    pl_extent_add(&ranges[0], 1);
    pl_script_linear(out, "x", ranges[0], 0);
    fputs(ranges[0].most < 10 ? "set xtics 1\n" : "", out);
    pl_script_decades(out, "y", ranges[1]);
    fputs("set xlabel 'iteration'\nset ylabel 'relative residual'\n"
          "shown(r) = r == 0 ? 1e-300 : r # an exact solution leaves by the lower edge\n\nplot",
          out);
    for (size_t i = 0; i < count; i++) {
        fprintf(out, "%s data index %zu using 1:(shown($3)) with linespoints ls %zu title ",
                i > 0 ? ", \\\n    " : "", i, i + 1);
        pl_script_text(out, legend->entries[i].text);
        if (bounds[i] < 1) {
            fprintf(out,
                    ", \\\n     data index %zu using 1:4 with lines ls %zu lw 1.2 dt 2 notitle", i,
                    i + 1);
        }
    }
    if (bounded) {
        fprintf(out, ", \\\n     NaN with lines ls 9 title '%s'", bound_entry);
    }
    putc('\n', out);
    pl_phrase_add(&plot->caption, "Residuals relative to the guess's%s.",
                  bounded ? ". Dashed: the two-level bound, where it is below 1" : "");
}

/* Up to PL_PLOT_CURVES runs in one plot; those without a history are passed over. */
static bool add_plot(struct pl_plots *plots, const struct pl_view *view, const size_t *wanted,
                     size_t wanted_count, const char *first, const char *second,
                     struct pl_error *error)
{
    struct pl_numbers histories[PL_PLOT_CURVES + 1] = {{0}};
    size_t runs[PL_PLOT_CURVES], count = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < wanted_count; i++) {
        ok = pl_results_history(view->results, wanted[i], &histories[count], error);
        if (ok && histories[count].rows > 0) {
            runs[count++] = wanted[i];
        } else if (ok) {
            free(histories[count].values);
        }
    }
    if (ok && count > 0) {
        struct pl_plot *plot = pl_plot_begin(first, second, error);
        struct pl_legend legend;
        struct pl_extent ranges[2] = {{0}};
        double bounds[PL_PLOT_CURVES];
        pl_legend_make(view, pl_list_names(&view->naming), runs, count, &legend);
        for (size_t i = 0; plot != NULL && i < count; i++) {
            const double bound = pl_cell_number(view->results, runs[i], "bound");
            bounds[i] = histories[i].rows > 2 ? bound : NAN;
            pl_script_block(plot->data.stream, i, legend.entries[i].text,
                            "iteration residual relative_residual bound");
            write_history(plot->data.stream, &histories[i], bound, ranges);
        }
        if (plot != NULL) {
            write_commands(plot, &legend, bounds, count, ranges);
        }
        ok = plot != NULL && pl_plot_end(plots, plot, error);
    }
    for (size_t i = 0; i < count; i++) {
        free(histories[i].values);
    }
    return ok;
}

bool pl_plot_history(struct pl_plots *plots, const struct pl_view *view, size_t run,
                     struct pl_error *error)
{
    const struct pl_plot *before = plots->last;
    const bool ok = add_plot(plots, view, &run, 1, pl_results_cell(view->results, run, "run"),
                             "residuals", error);
    if (plots->last != before) {
        plots->last->run = run + 1;
    }
    return ok;
}

struct place {
    size_t row, column, run;
};

static int in_reading_order(const void *left, const void *right)
{
    const struct place *a = left, *b = right;
    const int rows = pl_compare_sizes(a->row, b->row);
    return rows != 0 ? rows : pl_compare_sizes(a->column, b->column);
}

/* The runs that iterated, as the table reads, and each once. */
static size_t list_runs(const struct pl_view *view, struct place *places)
{
    size_t count = 0, kept = 0;
    for (size_t run = 0; run < pl_results_count(view->results); run++) {
        if (pl_cell_number(view->results, run, "iterations") > 0) {
            places[count++] = (struct place){view->rows.of[run], view->columns.of[run], run};
        }
    }
    qsort(places, count, sizeof *places, in_reading_order);
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || in_reading_order(&places[kept - 1], &places[i]) != 0) {
            places[kept++] = places[i];
        }
    }
    return kept;
}

/* A plot takes whole rows of the table where they fit. */
bool pl_plot_residuals(struct pl_plots *plots, const struct pl_view *view, struct pl_error *error)
{
    struct place *places = pl_allocate(pl_results_count(view->results), sizeof *places, error);
    if (places == NULL) {
        return false;
    }
    const size_t count = list_runs(view, places), columns = view->columns.count;
    const size_t size = count > PL_PLOT_CURVES && columns < PL_PLOT_CURVES
                            ? PL_PLOT_CURVES / columns * columns
                            : PL_PLOT_CURVES;
    const size_t batches = (count + size - 1) / size, taken = pl_least(batches, PL_PLOTS_OF_A_KIND);
    size_t shown = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < taken; i++) {
        const size_t start = size * pl_spread(i, taken, batches);
        const size_t length = pl_least(size, count - start);
        size_t runs[PL_PLOT_CURVES];
        for (size_t j = 0; j < length; j++) {
            runs[j] = places[start + j].run;
        }
        ok = add_plot(plots, view, runs, length, "residuals",
                      taken > 1 ? pl_number_format((double)i + 1).text : "", error);
        shown += length;
    }
    if (ok && shown < count) {
        pl_message_add(plots->notes, "Residuals are plotted for %zu of %zu runs.", shown, count);
    }
    free(places);
    return ok;
}
