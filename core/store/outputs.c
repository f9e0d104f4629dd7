#include "store/outputs.h"

#include "coarse/operator_file.h"
#include "store/layout.h"

#include <math.h>
#include <stdlib.h>

bool pl_history_write(struct pl_file *file, const char *folder, const struct pintlab_solver *solver,
                      struct pl_error *error)
{
    size_t count = 0;
    const double *residuals = pintlab_history(solver, &count);
    if (count == 0) {
        return true;
    }
    if (!pl_file_begin(file, folder, PL_HISTORY_FILE, error)) {
        return false;
    }
    const double *errors = pintlab_history_column(solver, "error", &(size_t){0});
    const double *jumps = pintlab_history_column(solver, "jump", &(size_t){0});
    fprintf(file->stream, "iteration,residual%s%s\n", errors != NULL ? ",error" : "",
            jumps != NULL ? ",jump" : "");
    for (size_t k = 0; k < count; k++) {
        fprintf(file->stream, "%zu,%.17g", k, fabs(residuals[k])); /* a NaN has a sign, too */
        if (errors != NULL) {
            fprintf(file->stream, ",%.17g", errors[k]);
        }
        if (jumps != NULL) {
            fprintf(file->stream, k > 0 ? ",%.17g" : ",", fabs(jumps[k]));
        }
        fputc('\n', file->stream);
    }
    return true;
}

bool pl_modes_write(struct pl_file *file, const char *folder, const struct pintlab_solver *solver,
                    struct pl_error *error)
{
    size_t rows = 0;
    if (pintlab_modes(solver, pl_mode_column(0), &rows) == NULL) {
        return true;
    }
    if (!pl_file_begin(file, folder, PL_MODES_FILE, error)) {
        return false;
    }
    const double *columns[PL_MODES_PLANE_COLUMNS];
    size_t count = 0;
    for (size_t i = 0; i < PL_MODES_PLANE_COLUMNS; i++) {
        columns[count] = pintlab_modes(solver, pl_mode_column(i), &(size_t){0});
        if (columns[count] != NULL) {
            fprintf(file->stream, "%s%s", count++ > 0 ? "," : "", pl_mode_column(i));
        }
    }
    fputc('\n', file->stream);
    for (size_t k = 0; k < rows; k++) {
        for (size_t i = 0; i < count; i++) {
            if (!isnan(columns[i][k])) {
                fprintf(file->stream, "%.17g", columns[i][k]);
            }
            fputc(i + 1 < count ? ',' : '\n', file->stream);
        }
    }
    return true;
}

/* Over the least box that holds both rows. */
static void write_row(FILE *out, size_t point, const struct pl_stencil *ideal,
                      const struct pl_stencil *psi, bool is_plane)
{
    const size_t entries = pl_shape_size(&psi->shape);
    struct pl_shape box = pl_shape_including(ideal->shape, pl_shape_offset(&psi->shape, 0));
    box = pl_shape_including(box, pl_shape_offset(&psi->shape, entries - 1));
    for (size_t i = 0; i < pl_shape_size(&box); i++) {
        const struct pl_offset offset = pl_shape_offset(&box, i);
        fprintf(out, "%zu,%td,%.17g,", point, offset.along[0], pl_stencil_weight(ideal, offset));
        if (pl_shape_index(&psi->shape, offset) < entries) {
            fprintf(out, "%.17g", pl_stencil_weight(psi, offset));
        }
        if (is_plane) {
            fprintf(out, ",%td", offset.along[1]);
        }
        fputc('\n', out);
    }
}

bool pl_rows_write(struct pl_file *file, const char *folder, const struct pintlab_solver *solver,
                   struct pl_error *error)
{
    const struct pl_shown_rows *rows = pl_solver_shown_rows(solver);
    if (rows == NULL) {
        return true;
    }
    if (!pl_file_begin(file, folder, PL_ROWS_FILE, error)) {
        return false;
    }
    const bool is_plane = !isnan(pintlab_result_number(solver, "ny"));
    fprintf(file->stream, "point,offset,ideal,psi%s\n", is_plane ? ",offset_y" : "");
    for (size_t i = 0; i < PL_SHOWN_ROWS; i++) {
        if (i == 0 || rows->points[i] != rows->points[i - 1]) { /* they repeat on a tiny grid */
            write_row(file->stream, rows->points[i], &rows->ideal[i], &rows->psi[i], is_plane);
        }
    }
    return true;
}

bool pl_operators_write(struct pl_file *file, const char *folder,
                        const struct pintlab_solver *solver, struct pl_error *error)
{
    const struct pl_operators *operators = pl_solver_operators(solver);
    if (operators == NULL) {
        return true;
    }
    char *text = pl_operator_file_text(operators, error);
    const bool ok = text != NULL && pl_file_begin(file, folder, PL_OPERATOR_FILE, error);
    if (ok) {
        fputs(text, file->stream);
    }
    free(text);
    return ok;
}
