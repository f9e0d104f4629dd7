#include "report/view.h"

#include "base/memory.h"
#include "report/derived.h"
#include "report/value.h"

#include <stdlib.h>
#include <string.h>

static double count_cells(const struct pl_view *view, const struct pl_list *rows,
                          const struct pl_list *columns)
{
    return (double)pl_groups_count(&view->runs, pl_list_names(rows)) *
           (double)pl_groups_count(&view->runs, pl_list_names(columns));
}

/* Chooses the keys of the rows and columns. A key that separates runs which would share a cell is
 * added to the side that leaves fewer empty cells. */
static void choose_keys(struct pl_view *view)
{
    pl_list_extend(&view->row_keys, view->spec->table.rows);
    pl_list_extend(&view->column_keys, view->spec->table.columns);
    view->keys = view->row_keys;
    pl_list_extend(&view->keys, view->spec->table.columns);
    struct pl_list candidates = {0};
    pl_list_extend(&candidates, pl_results_overview(view->results)->swept);
    pl_list_add(&candidates, "run");
    const struct pl_list needed =
        pl_keys_needed(&view->runs, view->keys, pl_list_names(&candidates));
    if (view->keys.count > 0) {
        view->added = needed;
    }
    for (size_t i = 0; i < needed.count; i++) {
        struct pl_list rows = view->row_keys, columns = view->column_keys;
        pl_list_add(&rows, needed.names[i]);
        pl_list_add(&columns, needed.names[i]);
        const bool across = count_cells(view, &view->row_keys, &columns) <
                            count_cells(view, &rows, &view->column_keys);
        pl_list_add(across ? &view->column_keys : &view->row_keys, needed.names[i]);
        pl_list_add(&view->keys, needed.names[i]);
    }
    /* A large table whose cells are nearly all empty would grow with the square of the number of
     * runs, so its column keys move to the rows. */
    if (count_cells(view, &view->row_keys, &view->column_keys) >
        1000 + 10 * (double)view->runs.count) {
        pl_list_extend(&view->row_keys, pl_list_names(&view->column_keys));
        view->column_keys.count = 0;
    }
}

bool pl_some_run_has(const struct pl_results *results, const char *column)
{
    for (size_t run = 0; run < pl_results_count(results); run++) {
        if (pl_results_cell(results, run, column)[0] != '\0') {
            return true;
        }
    }
    return false;
}

/* An analysis shows its prediction in place of what only a solve gives. Without column keys there
 * is room for several results. */
static void choose_values(struct pl_view *view, bool analysis)
{
    static const char *const usual[] = {"convergence_factor", "bound", "coarse_nonzeros",
                                        "error_vs_exact", "solve_seconds"};
    const struct pl_names asked = view->spec->table.values;
    for (size_t i = 0; i < asked.count; i++) {
        const bool lacking = analysis && !pl_some_run_has(view->results, asked.names[i]);
        pl_list_add(&view->values, lacking ? view->iterations : asked.names[i]);
    }
    if (asked.count == 0) {
        pl_list_add(&view->values, view->iterations);
    }
    for (size_t i = 0; asked.count + view->column_keys.count == 0 && i < PL_COUNT(usual); i++) {
        if (pl_some_run_has(view->results, usual[i])) {
            pl_list_add(&view->values, usual[i]);
        }
    }
}

/* Finds the keys that differ between runs. These are more than the swept keys: final_time, for one,
 * follows nt. */
static void find_varying(struct pl_view *view)
{
    const struct pl_results *results = view->results;
    const struct pl_names keys = pl_results_keys(results);
    for (size_t i = 0; i < keys.count; i++) {
        const char *first = pl_results_cell(results, 0, keys.names[i]);
        for (size_t run = 1; run < pl_results_count(results); run++) {
            if (strcmp(first, pl_results_cell(results, run, keys.names[i])) != 0) {
                pl_list_add(&view->varying, keys.names[i]);
                break;
            }
        }
    }
}

bool pl_view_make(struct pl_results *results, const struct pl_report_spec *spec,
                  struct pl_view *view, struct pl_error *error)
{
    static const char *const main_keys[] = {"label", "scheme", "nx", "ny", "nt", "m", "coarse"};
    const bool analysis = strcmp(pl_results_overview(results)->command, "analyze") == 0;
    *view = (struct pl_view){.results = results,
                             .spec = spec,
                             .iterations = analysis ? "predicted_iterations" : "iterations",
                             .styles = pl_allocate(1, sizeof *view->styles, error)};
    if (view->styles == NULL || !pl_runs_make(results, &view->runs, error) ||
        (view->styles->values = pl_allocate(view->runs.count, sizeof(double), error)) == NULL ||
        !pl_derive_columns(results, view, error)) {
        return false;
    }
    choose_keys(view);
    if (!pl_groups_make(&view->runs, pl_list_names(&view->row_keys), &view->rows, error) ||
        !pl_groups_make(&view->runs, pl_list_names(&view->column_keys), &view->columns, error) ||
        !pl_derive_orders(results, view, error)) {
        return false;
    }
    const bool single = pl_view_is_single(view);
    pl_list_extend(&view->naming, (struct pl_names){single ? PL_COUNT(main_keys) : 2, main_keys});
    pl_list_extend(&view->naming, pl_list_names(&view->keys));
    find_varying(view);
    choose_values(view, analysis);
    return true;
}

void pl_view_free(struct pl_view *view)
{
    free(view->styles != NULL ? view->styles->values : NULL);
    free(view->styles);
    pl_runs_free(&view->runs);
    pl_groups_free(&view->rows);
    pl_groups_free(&view->columns);
}
