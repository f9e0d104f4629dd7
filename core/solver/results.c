/* Reading the record, the history and the operators. */
#include "solver/object.h"

#include <math.h>
#include <string.h>

const char *pintlab_result(const struct pintlab_solver *solver, const char *column)
{
    const enum pl_column found = pl_column_find(column);
    if (found != PL_COLUMN_COUNT) {
        return pl_record_text(&solver->run.record, found);
    }
    if (solver->settings != NULL) {
        return pl_settings_text(solver->settings, column);
    }
    return pl_key_find(column) != pl_key_count() ? "" : NULL;
}

double pintlab_result_number(const struct pintlab_solver *solver, const char *column)
{
    const char *text = pintlab_result(solver, column);
    double value = NAN;
    if (text != NULL && strcmp(text, "inf") == 0) {
        return INFINITY;
    }
    return text != NULL && pl_number_parse(text, &value) ? value : NAN;
}

const char *pintlab_column(const struct pintlab_solver *solver, size_t index)
{
    if (index < pl_key_count()) {
        return pl_key_at(index)->name;
    }
    index -= pl_key_count();
    const size_t options = solver->settings != NULL ? solver->settings->problem.option_count : 0;
    if (index < options) {
        return solver->settings->option_keys[index];
    }
    index -= options;
    return index < PL_COLUMN_COUNT ? pl_columns[index].name : NULL;
}

enum pintlab_type pintlab_column_type(const char *column)
{
    const struct pl_key *key = pl_key_at(pl_key_find(column));
    if (key != NULL && key->kind != PL_KIND_NUMBER) {
        return PINTLAB_TEXT;
    }
    const enum pl_column found = pl_column_find(column);
    const enum pl_column_kind kind =
        found != PL_COLUMN_COUNT ? pl_columns[found].kind : PL_CELL_REAL;
    if (kind == PL_CELL_TEXT) {
        return PINTLAB_TEXT;
    }
    return kind == PL_CELL_WHOLE || (key != NULL && key->range.whole) ? PINTLAB_WHOLE
                                                                      : PINTLAB_REAL;
}

const char *pintlab_mode_column(size_t index)
{
    return index < PL_MODES_COLUMNS ? pl_mode_column(index) : NULL;
}

const double *pintlab_history(const struct pintlab_solver *solver, size_t *count)
{
    if (solver->run.mgrit == NULL) {
        *count = 0;
        return NULL;
    }
    const struct pl_history *history = pl_mgrit_history(solver->run.mgrit);
    *count = history->iterations + 1;
    return history->residuals;
}

const double *pintlab_history_column(const struct pintlab_solver *solver, const char *column,
                                     size_t *count)
{
    const double *values = pintlab_history(solver, count);
    if (values != NULL && strcmp(column, "residual") != 0) {
        values = strcmp(column, "error") == 0  ? solver->run.errors
                 : strcmp(column, "jump") == 0 ? pl_mgrit_history(solver->run.mgrit)->jumps
                                               : NULL;
    }
    *count = values != NULL ? *count : 0;
    return values;
}

const struct pl_operators *pl_solver_operators(const struct pintlab_solver *solver)
{
    const struct pl_run *run = &solver->run;
    return run->built && run->hierarchy->operators.count > 0 ? &run->hierarchy->operators : NULL;
}

const struct pl_shown_rows *pl_solver_shown_rows(const struct pintlab_solver *solver)
{
    const struct pl_run *run = &solver->run;
    return run->built && run->hierarchy->probing.shown.psi[0].shape.count[0] > 0
               ? &run->hierarchy->probing.shown
               : NULL;
}

const double *pintlab_operator(const struct pintlab_solver *solver, size_t level,
                               enum pintlab_part part, ptrdiff_t *first_offset, size_t *count)
{
    const struct pl_operators *operators = pl_solver_operators(solver);
    struct pl_stencil stencil = {0};
    if (operators != NULL && level < operators->count && operators->grid.dimensions < 2) {
        const struct pl_operator *op = &operators->levels[level];
        stencil = part == PINTLAB_EXPLICIT_PART ? op->explicit_part : op->implicit_part;
    }
    *first_offset = stencil.shape.first[0];
    *count = stencil.shape.count[0];
    return stencil.weights;
}

size_t pintlab_points(const struct pintlab_solver *solver)
{
    return solver->run.built ? pl_discretization_space(solver->run.fine)->size : 0;
}

size_t pintlab_shape(const struct pintlab_solver *solver, size_t shape[PINTLAB_MAX_SIZES])
{
    if (!solver->run.built) {
        return 0;
    }
    const struct pl_grid *grid = &pl_discretization_space(solver->run.fine)->grid;
    if (grid->dimensions < 2) {
        shape[0] = pl_grid_values(grid);
        return 1;
    }
    shape[0] = grid->axes[1].size;
    shape[1] = grid->axes[0].size;
    shape[2] = grid->components;
    return grid->components > 1 ? 3 : 2;
}

size_t pintlab_steps(const struct pintlab_solver *solver)
{
    return solver->run.built ? solver->settings->problem.nt : 0;
}

const struct pl_messages *pl_solver_messages(const struct pintlab_solver *solver)
{
    return &solver->run.record.messages;
}
