#include "report/view.h"

#include "base/memory.h"
#include "store/lines.h"

#include <string.h>

static bool count_cells(const struct pl_results *results, const struct pl_list *row_keys,
                        const struct pl_list *column_keys, double *cells, struct pl_error *error)
{
    size_t rows = 0, columns = 0;
    const bool ok = pl_groups_count(results, pl_list_names(row_keys), &rows, error) &&
                    pl_groups_count(results, pl_list_names(column_keys), &columns, error);
    *cells = (double)rows * (double)columns;
    return ok;
}

/* Where a key tells apart runs that share a cell, it joins the side that leaves fewer holes. */
static bool add_if_needed(struct pl_view *view, const char *key, size_t *distinct,
                          struct pl_error *error)
{
    struct pl_list keys = view->keys, rows = view->row_keys, columns = view->column_keys;
    pl_list_add(&keys, key);
    const size_t before = *distinct;
    if (keys.count == view->keys.count || before == pl_results_count(view->results)) {
        return true;
    }
    if (!pl_groups_count(view->results, pl_list_names(&keys), distinct, error)) {
        return false;
    }
    if (*distinct == before) {
        return true;
    }
    pl_list_add(&rows, key);
    pl_list_add(&columns, key);
    double as_row = 0, as_column = 0;
    if (!count_cells(view->results, &rows, &view->column_keys, &as_row, error) ||
        !count_cells(view->results, &view->row_keys, &columns, &as_column, error)) {
        return false;
    }
    pl_list_add(as_column < as_row ? &view->column_keys : &view->row_keys, key);
    pl_list_add(&view->keys, key);
    pl_list_add(&view->added, key);
    return true;
}

static bool choose_keys(struct pl_view *view, struct pl_error *error)
{
    const struct pl_overview *overview = pl_results_overview(view->results);
    pl_list_extend(&view->keys, overview->table_rows);
    view->row_keys = view->keys;
    pl_list_extend(&view->keys, overview->table_columns);
    for (size_t i = view->row_keys.count; i < view->keys.count; i++) {
        pl_list_add(&view->column_keys, view->keys.names[i]);
    }
    const bool given = view->keys.count > 0;
    size_t distinct = 0;
    bool ok = pl_groups_count(view->results, pl_list_names(&view->keys), &distinct, error);
    for (size_t i = 0; ok && i < overview->swept.count; i++) {
        ok = add_if_needed(view, overview->swept.names[i], &distinct, error);
    }
    double cells = 0;
    if (!ok || !add_if_needed(view, "run", &distinct, error) ||
        !count_cells(view->results, &view->row_keys, &view->column_keys, &cells, error)) {
        return false;
    }
    /* A large table that is nearly all holes would grow with the square of the sweep. */
    if (cells > 1000 + 10 * (double)distinct) {
        pl_list_extend(&view->row_keys, pl_list_names(&view->column_keys));
        view->column_keys.count = 0;
    }
    view->added.count = given ? view->added.count : 0;
    return true;
}

static bool some_run_has(const struct pl_results *results, const char *column)
{
    for (size_t run = 0; run < pl_results_count(results); run++) {
        if (pl_results_cell(results, run, column)[0] != '\0') {
            return true;
        }
    }
    return false;
}

/* Without column keys there is room for more than one result. */
static void choose_values(struct pl_view *view)
{
    static const char *const usual[] = {"convergence_factor", "bound", "coarse_nonzeros",
                                        "error_vs_exact", "solve_seconds"};
    const char *asked = pl_results_overview(view->results)->table_value;
    const char *iterations = pl_view_iterations(view);
    const bool given = asked != NULL && asked[0] != '\0';
    const bool analysis = strcmp(iterations, "iterations") != 0;
    pl_list_add(&view->values,
                given && (!analysis || some_run_has(view->results, asked)) ? asked : iterations);
    for (size_t i = 0; !given && view->column_keys.count == 0 && i < PL_COUNT(usual); i++) {
        if (some_run_has(view->results, usual[i])) {
            pl_list_add(&view->values, usual[i]);
        }
    }
}

/* More than the swept keys: final_time, for one, follows them. */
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

bool pl_view_make(const struct pl_results *results, struct pl_view *view, struct pl_error *error)
{
    *view = (struct pl_view){.results = results};
    PL_REQUIRE(pl_results_count(results) > 0, error, "the sweep has no runs");
    bool ok = choose_keys(view, error) &&
              pl_groups_make(results, pl_list_names(&view->row_keys), &view->rows, error) &&
              pl_groups_make(results, pl_list_names(&view->column_keys), &view->columns, error);
    static const char *const main_keys[] = {"label", "scheme", "nx", "nt", "m", "coarse"};
    for (size_t i = 0; i < PL_COUNT(main_keys); i++) {
        if (i < 2 || pl_view_is_single(view)) {
            pl_list_add(&view->naming, main_keys[i]);
        }
    }
    pl_list_extend(&view->naming, pl_list_names(&view->keys));
    for (size_t i = 0; ok && i < view->naming.count; i++) {
        ok = pl_style_make(results, view->naming.names[i], &view->styles[i], error);
    }
    find_varying(view);
    choose_values(view);
    return ok;
}

void pl_view_free(struct pl_view *view)
{
    pl_groups_free(&view->rows);
    pl_groups_free(&view->columns);
}

const struct pl_style *pl_view_style(const struct pl_view *view, const char *key)
{
    return &view->styles[pl_least(pl_names_index(pl_list_names(&view->naming), key),
                                  PL_MAX_LISTED - 1)];
}

const char *pl_view_iterations(const struct pl_view *view)
{
    const bool analysis = strcmp(pl_results_overview(view->results)->command, "analyze") == 0;
    return analysis ? "predicted_iterations" : "iterations";
}

bool pl_view_is_single(const struct pl_view *view)
{
    return view->rows.count == 1 && view->columns.count == 1;
}

struct pl_phrase pl_view_describe(const struct pl_view *view, struct pl_names keys, size_t run)
{
    struct pl_phrase phrase = {""};
    for (size_t i = 0; i < keys.count; i++) {
        const char *text = pl_results_heading(view->results, run, keys.names[i]);
        pl_phrase_add(&phrase, "%s", phrase.text[0] != '\0' && text[0] != '\0' ? ", " : "");
        pl_phrase_setting(&phrase, pl_view_style(view, keys.names[i]), text);
    }
    return phrase;
}
