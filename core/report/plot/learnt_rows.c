/* Rows of Psi beside those of Phi^m: a panel for each. */
#include "report/plot/script.h"

#include <stdlib.h>

enum { MOST_ROWS = 4 };

bool pl_plot_entries(struct pl_plots *plots, const struct pl_view *view, size_t run,
                     const struct pl_numbers *rows, bool circulant, struct pl_error *error)
{
    const double *starts[MOST_ROWS + 1], *end = rows->values + rows->rows * PL_ROWS_COLUMNS;
    struct pl_extent entries = {1, 0, 0};
    size_t count = 0;
    for (const double *row = rows->values; row < end && count <= MOST_ROWS;
         row += PL_ROWS_COLUMNS) {
        if (count == 0 || row[PL_ROWS_POINT] != starts[count - 1][PL_ROWS_POINT]) {
            starts[count++] = row;
        }
        pl_extent_add(&entries, row[PL_ROWS_IDEAL]);
        pl_extent_add(&entries, row[PL_ROWS_PSI]);
    }
    const struct pl_frame frame = {
        .x_label = {"offset from the diagonal"},
        .y_label = {"entry"},
        .panels = pl_least(count, MOST_ROWS),
        .heading_lines = !circulant,
        .legend = {{{"Φ" PL_MATH "^{m}" PL_MATH_END}, 1, PL_SAMPLE_MARKER},
                   {{"Ψ"}, PL_PSI_STYLE, PL_SAMPLE_MARKER}}};
    struct pl_plot *plot =
        pl_plot_for_run(view, run, circulant ? "-entries" : "-rows", frame, error);
    if (plot == NULL) {
        return false;
    }
    FILE *out = plot->commands.stream;
    (void)pl_script_axis(out, "y", entries, (struct pl_scale){.margin = 0.06});
    for (size_t i = 0; i < frame.panels; i++) {
        struct pl_extent offsets = {0};
        pl_script_block(plot->data.stream, i, "a row of each matrix", "offset phi^m psi");
        for (const double *row = starts[i]; row < (i + 1 < count ? starts[i + 1] : end);
             row += PL_ROWS_COLUMNS) {
            pl_script_row(plot->data.stream, row + PL_ROWS_OFFSET,
                          PL_ROWS_COLUMNS - PL_ROWS_OFFSET);
            pl_extent_add(&offsets, row[PL_ROWS_OFFSET]);
        }
        (void)pl_script_axis(out, "x", offsets,
                             (struct pl_scale){.whole = true, .margin = 0.04, .tics = 5});
        if (!circulant) {
            fprintf(out, "set title 'row %.0f' offset 0, -0.8\n", starts[i][PL_ROWS_POINT]);
        }
        fprintf(out,
                "set format y %s\nset xzeroaxis ls 20 dt solid\n"
                "plot data index %zu using 1:2 with impulses ls 1 lw 1, \\\n"
                "     data index %zu using 1:2 with points ls 1, \\\n"
                "     data index %zu using 1:3 with points ls 13\n"
                "unset label; unset arrow\n\n",
                i % pl_frame_columns(frame.panels) == 0 ? "y_format" : "''", i, i, i);
    }
    pl_phrase_add(&plot->caption, "%s of Φ" PL_MATH "^{m}" PL_MATH_END " and of Ψ, %s.",
                  circulant ? "A row" : "Rows",
                  circulant ? "with any implicit part inverted" : "on the first interval");
    return pl_plot_end(plots, plot, error);
}

bool pl_plot_rows(struct pl_plots *plots, const struct pl_view *view, size_t run,
                  struct pl_error *error)
{
    struct pl_numbers rows;
    bool ok = pl_results_rows(view->results, run, &rows, error);
    if (ok && rows.rows > 0) {
        ok = rows.columns > PL_ROWS_OFFSET_Y
                 ? pl_plot_entry_images(plots, view, run, &rows, false, error)
                 : pl_plot_entries(plots, view, run, &rows, false, error);
    }
    free(rows.values);
    return ok;
}
