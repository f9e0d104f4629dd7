/* Psi against Phi^m, which it stands for: their spectra, and their entries. The spectra are
 * curves, so they are drawn only in one dimension. */
#include "report/plot/script.h"

#include "base/memory.h"
#include "coarse/operator_file.h"
#include "operator/circulant/spectrum.h"
#include "store/files/file.h"
#include "store/layout.h"

#include <math.h>
#include <stdlib.h>

struct spectra {
    const struct pl_grid *grid;
    size_t m;
    struct pl_offset middle;    /* of Psi's stencil */
    double complex *ideal, *mu; /* of Phi^m and of Psi */
};

static double movement(const struct spectra *s, size_t k)
{
    return fmin(cabs(s->ideal[k] - s->ideal[k - 1]), 1) + fmin(cabs(s->mu[k] - s->mu[k - 1]), 1);
}

/* On a fine grid the modes are taken evenly along the curves, not evenly in theta: for a large m
 * all the movement is near theta = 0. */
static void write_spectra(FILE *out, const struct spectra *s, struct pl_extent ranges[2])
{
    const size_t count = pl_mode_count(s->grid);
    double length = 0, moved = 0;
    for (size_t k = 1; k < count; k++) {
        length += movement(s, k);
    }
    pl_script_block(out, 0, "eigenvalues; the other half are their conjugates",
                    "theta re_lambda^m im_lambda^m re_mu im_mu");
    for (size_t k = 0; k < count; k++) {
        moved += k > 0 ? movement(s, k) : 0;
        const double row[] = {pl_mode_theta(s->grid, k, 0), creal(s->ideal[k]), cimag(s->ideal[k]),
                              creal(s->mu[k]), cimag(s->mu[k])};
        for (size_t i = 1; i < PL_COUNT(row); i += 2) {
            pl_extent_add(&ranges[0], row[i]);
            pl_extent_add(&ranges[1], fabs(row[i + 1]));
        }
        if (k == 0 || k + 1 == count || count <= PL_PLOT_POINTS / 2 ||
            moved > 4 * length / PL_PLOT_POINTS) {
            pl_script_row(out, row, PL_COUNT(row));
            moved = 0;
        }
    }
}

static bool plot_spectra(struct pl_plots *plots, const struct pl_view *view, size_t run,
                         const struct spectra *s, struct pl_error *error)
{
    const struct pl_frame frame = {
        .x_label = {"real part"},
        .y_label = {"imaginary part"},
        .legend = {{{"Φ" PL_MATH "^{m}" PL_MATH_END}, 1, PL_SAMPLE_MARKER},
                   {{"Ψ"}, PL_PSI_STYLE, PL_SAMPLE_MARKER},
                   {{"unit circle"}, PL_GUIDE_STYLE, PL_SAMPLE_LINE}},
        .square = true};
    struct pl_plot *plot = pl_plot_for_run(view, run, "-spectra", frame, error);
    if (plot == NULL) {
        return false;
    }
    FILE *out = plot->commands.stream;
    struct pl_extent ranges[2] = {{1, -1, 1}, {1, 0, 1}}; /* the unit circle */
    write_spectra(plot->data.stream, s, ranges);
    /* Both axes span the same length, so the circle is round and the plot square. */
    const double half = fmax(ranges[1].most, (ranges[0].most - ranges[0].least) / 2);
    const double centre = (ranges[0].most + ranges[0].least) / 2;
    const struct pl_scale scale = {.margin = 0.04};
    (void)pl_script_axis(out, "x", (struct pl_extent){2, centre - half, centre + half}, scale);
    (void)pl_script_axis(out, "y", (struct pl_extent){2, -half, half}, scale);
    fputs("\nplot sample [t=0:2*pi] '+' using (cos(t)):(sin(t)) with lines ls 20, \\\n"
          "     for [sign=-1:1:2] data using 2:(sign*$3) with points ls 1 lw 1, \\\n"
          "     for [sign=-1:1:2] data using 4:(sign*$5) with points ls 13\n",
          out);
    pl_phrase_add(&plot->caption, "The eigenvalues of Φ" PL_MATH "^{m}" PL_MATH_END " and Ψ.");
    return pl_plot_end(plots, plot, error);
}

static double larger_entry(const struct pl_stencil rows[2], size_t i)
{
    return fmax(fabs(rows[0].weights[i]), fabs(rows[1].weights[i]));
}

/* The entries that can be seen beside the largest. Of a wide row, the largest in each stretch. */
static void choose_entries(const struct pl_stencil rows[2], struct pl_numbers *chosen)
{
    double largest = 0;
    size_t first = 0, last = rows[0].shape.count[0] - 1;
    for (size_t i = 0; i <= last; i++) {
        largest = fmax(largest, larger_entry(rows, i));
    }
    while (first + 1 < last && larger_entry(rows, first + 1) < 1e-4 * largest) {
        first++;
    }
    while (last > first + 1 && larger_entry(rows, last - 1) < 1e-4 * largest) {
        last--;
    }
    const size_t stride = (last - first) / PL_PLOT_POINTS + 1;
    for (size_t start = first; start <= last; start += stride) {
        size_t best = start;
        for (size_t i = start; i < pl_least(start + stride, last + 1); i++) {
            best = larger_entry(rows, i) > larger_entry(rows, best) ? i : best;
        }
        double *row = &chosen->values[PL_ROWS_COLUMNS * chosen->rows++];
        row[PL_ROWS_OFFSET] = (double)rows[0].shape.first[0] + (double)best;
        row[PL_ROWS_IDEAL] = rows[0].weights[best];
        row[PL_ROWS_PSI] = rows[1].weights[best];
    }
}

static bool plot_line_entries(struct pl_plots *plots, const struct pl_view *view, size_t run,
                              const struct pl_stencil rows[2], struct pl_error *error)
{
    double values[PL_PLOT_POINTS * PL_ROWS_COLUMNS] = {0};
    struct pl_numbers chosen = {0, PL_ROWS_COLUMNS, values};
    choose_entries(rows, &chosen);
    return pl_plot_entries(plots, view, run, &chosen, true, error);
}

static bool plot_plane_entries(struct pl_plots *plots, const struct pl_view *view, size_t run,
                               const struct pl_stencil rows[2], struct pl_error *error)
{
    struct pl_numbers all = {pl_shape_size(&rows[0].shape), PL_ROWS_PLANE_COLUMNS, NULL};
    all.values = pl_allocate(all.rows, all.columns * sizeof(double), error);
    for (size_t i = 0; all.values != NULL && i < all.rows; i++) {
        const struct pl_offset offset = pl_shape_offset(&rows[0].shape, i);
        double *row = &all.values[i * all.columns];
        row[PL_ROWS_OFFSET] = (double)offset.along[0];
        row[PL_ROWS_OFFSET_Y] = (double)offset.along[1];
        row[PL_ROWS_IDEAL] = rows[0].weights[i];
        row[PL_ROWS_PSI] = rows[1].weights[i];
    }
    const bool ok = all.values != NULL && pl_plot_entry_images(plots, view, run, &all, true, error);
    free(all.values);
    return ok;
}

static bool plot_entries(struct pl_plots *plots, const struct pl_view *view, size_t run,
                         const struct spectra *s, struct pl_error *error)
{
    struct pl_stencil rows[2] = {0};
    struct pl_offset first = s->middle;
    for (size_t a = 0; a < s->grid->dimensions; a++) {
        first.along[a] -= (ptrdiff_t)(s->grid->axes[a].size / 2);
    }
    const bool ok = pl_stencil_from_spectrum(s->ideal, s->grid, first, &rows[0], error) &&
                    pl_stencil_from_spectrum(s->mu, s->grid, first, &rows[1], error) &&
                    (s->grid->dimensions == 1 ? plot_line_entries(plots, view, run, rows, error)
                                              : plot_plane_entries(plots, view, run, rows, error));
    pl_stencil_free(&rows[0]);
    pl_stencil_free(&rows[1]);
    return ok;
}

static struct pl_offset middle_of(const struct pl_shape *shape)
{
    struct pl_offset middle;
    for (size_t a = 0; a < PL_MAX_DIMENSIONS; a++) {
        middle.along[a] = shape->first[a] + (ptrdiff_t)(shape->count[a] / 2);
    }
    return middle;
}

static bool plot_both(struct pl_plots *plots, const struct pl_view *view, size_t run,
                      const struct pl_operators *file, struct pl_error *error)
{
    const struct pl_stencil *psi = &file->levels[1].explicit_part;
    struct spectra s = {&file->grid, file->m[0], middle_of(&psi->shape),
                        pl_operator_spectrum(&file->levels[0], &file->grid, error),
                        pl_operator_spectrum(&file->levels[1], &file->grid, error)};
    bool ok = s.ideal != NULL && s.mu != NULL;
    for (size_t k = 0; ok && k < pl_mode_count(s.grid); k++) {
        s.ideal[k] = pl_complex_power(s.ideal[k], s.m);
    }
    ok = ok && (s.grid->dimensions > 1 || plot_spectra(plots, view, run, &s, error)) &&
         plot_entries(plots, view, run, &s, error);
    free(s.ideal);
    free(s.mu);
    return ok;
}

static bool is_runs_grid(const struct pl_grid *grid, const struct pl_view *view, size_t run)
{
    const double ny = pl_cell_number(view->results, run, "ny");
    return (double)grid->axes[0].size == pl_cell_number(view->results, run, "nx") &&
           (isnan(ny) ? grid->dimensions == 1
                      : grid->dimensions == 2 && (double)grid->axes[1].size == ny);
}

bool pl_plot_operators(struct pl_plots *plots, const struct pl_view *view, size_t run,
                       struct pl_error *error)
{
    char *folder = pl_results_run_folder(view->results, run, error);
    char *path = folder != NULL ? pl_format(error, "%s/" PL_OPERATOR_FILE, folder) : NULL;
    struct pl_operators file;
    bool ok = path != NULL;
    if (ok && pl_file_exists(folder, PL_OPERATOR_FILE) &&
        (ok = pl_operator_file_load(path, &file, error))) {
        const bool whole = file.count > 1 && file.m[0] > 0 &&
                           pl_shape_size(&file.levels[0].explicit_part.shape) > 0 &&
                           is_runs_grid(&file.grid, view, run);
        ok = !whole || plot_both(plots, view, run, &file, error);
        pl_operators_free(&file);
    }
    free(path);
    free(folder);
    return ok;
}
