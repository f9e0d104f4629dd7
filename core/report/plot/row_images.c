/* Rows of Psi beside those of Phi^m in two dimensions: a pair of images for each. */
#include "report/plot/image.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_ROWS = 4 };

#define IDEAL "Φ" PL_MATH "^{m}" PL_MATH_END

/* Finds the entries of the first few rows of the matrices, and returns how many rows those are. */
static size_t split(const struct pl_numbers *entries, struct pl_numbers rows[MOST_ROWS])
{
    size_t count = 0;
    for (size_t i = 0; i < entries->rows; i++) {
        double *entry = &entries->values[i * entries->columns];
        if (count == 0 || entry[PL_ROWS_POINT] != rows[count - 1].values[PL_ROWS_POINT]) {
            if (count == MOST_ROWS) {
                break;
            }
            rows[count++] = (struct pl_numbers){0, entries->columns, entry};
        }
        rows[count - 1].rows++;
    }
    return count;
}

static double larger(const double *entry)
{
    return fmax(fabs(entry[PL_ROWS_IDEAL]), fabs(entry[PL_ROWS_PSI]));
}

/* An image without values, of a square that holds the entries down to 1e-3 of the largest. */
static struct pl_image frame_entries(const struct pl_numbers *row)
{
    const double *end = row->values + row->rows * row->columns;
    struct pl_extent sizes = {1, 0, 0}, x = {0}, y = {0};
    for (const double *entry = row->values; entry < end; entry += row->columns) {
        pl_extent_add(&sizes, larger(entry));
    }
    for (const double *entry = row->values; entry < end; entry += row->columns) {
        if (larger(entry) >= 1e-3 * sizes.most) {
            pl_extent_add(&x, fmax(fmin(entry[PL_ROWS_OFFSET], 1e9), -1e9));
            pl_extent_add(&y, fmax(fmin(entry[PL_ROWS_OFFSET_Y], 1e9), -1e9));
        }
    }
    const double side = fmax(x.most - x.least, y.most - y.least) + 2;
    const double left = floor((x.least + x.most - side) / 2);
    const double bottom = floor((y.least + y.most - side) / 2);
    return (struct pl_image){.x = pl_pixels_for((struct pl_extent){2, left, left + side}, 1),
                             .y = pl_pixels_for((struct pl_extent){2, bottom, bottom + side}, 1),
                             .whole = true,
                             .palette = PL_PALETTE_SIGNED,
                             .colours = sizes};
}

/* Panel 2 i shows row i of Phi^m, and the next one that of Psi. */
static bool draw_panel(struct pl_plot *plot, const struct pl_frame *frame, size_t panel,
                       const struct pl_numbers *row, const char *place, struct pl_error *error)
{
    const bool is_psi = panel % 2 == 1;
    struct pl_image image = frame_entries(row);
    if (!pl_image_allocate(&image, 0, error)) {
        return false;
    }
    for (size_t i = 0; i < row->rows; i++) {
        const double *entry = &row->values[i * row->columns];
        pl_image_put(&image, entry[PL_ROWS_OFFSET], entry[PL_ROWS_OFFSET_Y],
                     entry[is_psi ? PL_ROWS_PSI : PL_ROWS_IDEAL]);
    }
    pl_phrase_add(&image.heading, "%s%s", is_psi ? "Ψ" : IDEAL, place);
    pl_script_image(plot, frame, panel, &image);
    free(image.values);
    return true;
}

bool pl_plot_entry_images(struct pl_plots *plots, const struct pl_view *view, size_t run,
                          const struct pl_numbers *rows, bool circulant, struct pl_error *error)
{
    struct pl_numbers shown[MOST_ROWS] = {{0}};
    const struct pl_frame frame = {.x_label = {"offset in " PL_MATH "x" PL_MATH_END},
                                   .y_label = {"offset in " PL_MATH "y" PL_MATH_END},
                                   .panels = 2 * split(rows, shown),
                                   .columns = 2,
                                   .heading_lines = 1,
                                   .square = true,
                                   .right = PL_COLOUR_BAR_INCHES};
    struct pl_plot *plot =
        pl_plot_for_run(view, run, circulant ? "-entries" : "-rows", frame, error);
    const double nx = pl_cell_number(view->results, run, "nx");
    bool ok = plot != NULL;
    for (size_t panel = 0; ok && panel < frame.panels; panel++) {
        const struct pl_numbers *row = &shown[panel / 2];
        const double point = row->values[PL_ROWS_POINT];
        struct pl_phrase place = {""};
        if (!circulant) {
            pl_phrase_add(&place, " at (%.0f, %.0f)", fmod(point, nx), floor(point / nx));
        }
        ok = draw_panel(plot, &frame, panel, row, place.text, error);
    }
    if (!ok) {
        pl_plot_abandon(plot);
        return false;
    }
    pl_phrase_add(&plot->caption, "%s of " IDEAL " and of Ψ, %s.", circulant ? "A row" : "Rows",
                  circulant ? "with any implicit part inverted"
                            : "on the first interval, at the grid points (j, k)");
    return pl_plot_end(plots, plot, error);
}
