#include "report/layout.h"

#include "base/memory.h"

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
static bool add_if_needed(struct pl_layout *layout, const char *key, size_t *distinct,
                          struct pl_error *error)
{
    struct pl_list keys = layout->keys, rows = layout->row_keys, columns = layout->column_keys;
    pl_list_add(&keys, key);
    const size_t before = *distinct;
    if (keys.count == layout->keys.count || before == pl_results_count(layout->results)) {
        return true;
    }
    if (!pl_groups_count(layout->results, pl_list_names(&keys), distinct, error)) {
        return false;
    }
    if (*distinct == before) {
        return true;
    }
    pl_list_add(&rows, key);
    pl_list_add(&columns, key);
    double as_row = 0, as_column = 0;
    if (!count_cells(layout->results, &rows, &layout->column_keys, &as_row, error) ||
        !count_cells(layout->results, &layout->row_keys, &columns, &as_column, error)) {
        return false;
    }
    pl_list_add(as_column < as_row ? &layout->column_keys : &layout->row_keys, key);
    pl_list_add(&layout->keys, key);
    pl_list_add(&layout->added, key);
    return true;
}

static bool choose_keys(struct pl_layout *layout, struct pl_error *error)
{
    const struct pl_overview *overview = pl_results_overview(layout->results);
    pl_list_extend(&layout->keys, overview->table_rows);
    layout->row_keys = layout->keys;
    pl_list_extend(&layout->keys, overview->table_columns);
    for (size_t i = layout->row_keys.count; i < layout->keys.count; i++) {
        pl_list_add(&layout->column_keys, layout->keys.names[i]);
    }
    const bool given = layout->keys.count > 0;
    size_t distinct = 0;
    bool ok = pl_groups_count(layout->results, pl_list_names(&layout->keys), &distinct, error);
    for (size_t i = 0; ok && i < overview->swept.count; i++) {
        ok = add_if_needed(layout, overview->swept.names[i], &distinct, error);
    }
    double cells = 0;
    if (!ok || !add_if_needed(layout, "run", &distinct, error) ||
        !count_cells(layout->results, &layout->row_keys, &layout->column_keys, &cells, error)) {
        return false;
    }
    /* A large table that is nearly all holes would grow with the square of the sweep. */
    if (cells > 1000 + 10 * (double)distinct) {
        pl_list_extend(&layout->row_keys, pl_list_names(&layout->column_keys));
        layout->column_keys.count = 0;
    }
    layout->added.count = given ? layout->added.count : 0;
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
static void choose_values(struct pl_layout *layout)
{
    static const char *const usual[] = {"convergence_factor", "bound", "coarse_nonzeros",
                                        "error_vs_exact", "solve_seconds"};
    const char *asked = pl_results_overview(layout->results)->table_value;
    const char *iterations = pl_layout_iterations(layout);
    const bool given = asked != NULL && asked[0] != '\0';
    const bool analysis = strcmp(iterations, "iterations") != 0;
    pl_list_add(&layout->values,
                given && (!analysis || some_run_has(layout->results, asked)) ? asked : iterations);
    for (size_t i = 0; !given && layout->column_keys.count == 0 && i < PL_COUNT(usual); i++) {
        if (some_run_has(layout->results, usual[i])) {
            pl_list_add(&layout->values, usual[i]);
        }
    }
}

bool pl_layout_make(const struct pl_results *results, struct pl_layout *layout,
                    struct pl_error *error)
{
    *layout = (struct pl_layout){.results = results};
    PL_REQUIRE(pl_results_count(results) > 0, error, "the sweep has no runs");
    bool ok = choose_keys(layout, error) &&
              pl_groups_make(results, pl_list_names(&layout->row_keys), &layout->rows, error) &&
              pl_groups_make(results, pl_list_names(&layout->column_keys), &layout->columns, error);
    for (size_t i = 0; ok && i < layout->keys.count; i++) {
        ok = pl_style_make(results, layout->keys.names[i], &layout->styles[i], error);
    }
    choose_values(layout);
    return ok;
}

void pl_layout_free(struct pl_layout *layout)
{
    pl_groups_free(&layout->rows);
    pl_groups_free(&layout->columns);
}

const struct pl_style *pl_layout_style(const struct pl_layout *layout, const char *key)
{
    size_t i = 0;
    while (i + 1 < layout->keys.count && strcmp(layout->keys.names[i], key) != 0) {
        i++;
    }
    return &layout->styles[i];
}

const char *pl_layout_iterations(const struct pl_layout *layout)
{
    const bool analysis = strcmp(pl_results_overview(layout->results)->command, "analyze") == 0;
    return analysis ? "predicted_iterations" : "iterations";
}

bool pl_layout_is_single(const struct pl_layout *layout)
{
    return layout->rows.count == 1 && layout->columns.count == 1;
}

struct pl_phrase pl_layout_describe(const struct pl_layout *layout, struct pl_names keys,
                                    size_t run)
{
    struct pl_phrase phrase = {""};
    for (size_t i = 0; i < keys.count; i++) {
        const char *text = pl_results_cell(layout->results, run, keys.names[i]);
        pl_phrase_add(&phrase, "%s", phrase.text[0] != '\0' && text[0] != '\0' ? ", " : "");
        pl_phrase_setting(&phrase, pl_layout_style(layout, keys.names[i]), text);
    }
    return phrase;
}
