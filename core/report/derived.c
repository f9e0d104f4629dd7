#include "report/derived.h"

#include "base/memory.h"
#include "formula/expression.h"
#include "report/marks.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* As in an experiment's expressions, a key with a value for each level stands for its first. */
static double variable_value(const char *text)
{
    if (text[0] == '[' || strcmp(text, "inf") == 0) {
        char *end = NULL;
        const double first = strtod(text + (text[0] == '['), &end);
        return end > text + 1 ? first : NAN;
    }
    return pl_text_number(text);
}

double *pl_formula_values(const struct pl_results *results, const struct pl_column_formula *formula,
                          struct pl_error *error)
{
    const struct pl_names columns = formula->columns;
    struct pl_expression *expression =
        pl_expression_create(formula->text, columns.names, columns.count, error);
    double *values =
        expression != NULL ? pl_allocate(pl_results_count(results), sizeof *values, error) : NULL;
    for (size_t run = 0; values != NULL && run < pl_results_count(results); run++) {
        double variables[PL_MAX_SPEC_ITEMS];
        bool known = true;
        for (size_t i = 0; i < columns.count; i++) {
            variables[i] = variable_value(pl_results_cell(results, run, columns.names[i]));
            known = known && !isnan(variables[i]);
        }
        values[run] = known ? pl_expression_evaluate(expression, variables) : NAN;
    }
    pl_expression_destroy(expression);
    return values;
}

bool pl_derive_columns(struct pl_results *results, struct pl_view *view, struct pl_error *error)
{
    bool ok = true;
    for (size_t i = 0; ok && i < view->spec->derived_count; i++) {
        const struct pl_derived *derived = &view->spec->derived[i];
        double *values = pl_formula_values(results, &derived->formula, error);
        ok = values != NULL && pl_results_add_column(results, derived->name, values, error);
        free(values);
        bool input = true;
        for (size_t j = 0; j < derived->formula.columns.count; j++) {
            input = input && pl_is_input(view, derived->formula.columns.names[j]);
        }
        if (input) {
            pl_list_add(&view->inputs, derived->name);
        }
    }
    return ok;
}

/* The key that is refined down the table's rows: the last of nx, ny and nt, or else the last
 * numeric key. A key that only follows the others, as nt follows nx, is skipped. `fixed` gets the
 * keys in which two runs must agree to be compared. */
static const char *refined_key(const struct pl_view *view, struct pl_list *fixed)
{
    const char *refined = "";
    *fixed = pl_keys_needed(&view->runs, view->column_keys, pl_list_names(&view->row_keys));
    for (size_t i = 0; i < fixed->count; i++) {
        const char *key = fixed->names[i];
        if (pl_is_size(key) || (!pl_is_size(refined) && pl_is_numeric(&view->runs, key))) {
            refined = key;
        }
    }
    pl_list_remove(fixed, refined);
    pl_list_extend(fixed, pl_list_names(&view->column_keys));
    return refined;
}

/* p in e = C h^p, from two runs. h is the key, or for nx, ny and nt its inverse. */
static double order_between(const struct pl_view *view, const char *column, const char *key,
                            size_t above, size_t run)
{
    const struct pl_results *results = view->results;
    const double order =
        log(pl_cell_number(results, run, column) / pl_cell_number(results, above, column)) /
        log(pl_cell_number(results, run, key) / pl_cell_number(results, above, key));
    const bool sound = pl_mark_of(view, above, column) == PL_MARK_NONE && isfinite(order);
    return !sound ? NAN : pl_is_size(key) ? 0 - order : order;
}

struct table_cell {
    size_t series, row, run;
};

static int down_each_series(const void *left, const void *right)
{
    const struct table_cell *a = left, *b = right;
    return a->series != b->series ? pl_compare_sizes(a->series, b->series)
                                  : pl_compare_sizes(a->row, b->row);
}

static bool add_order(struct pl_results *results, const struct pl_view *view, const char *name,
                      struct pl_error *error)
{
    const size_t count = view->runs.count, prefix = strlen(PL_ORDER_PREFIX);
    struct pl_list fixed;
    const char *key = refined_key(view, &fixed);
    char *column = pl_format(error, "%.*s", (int)(strlen(name) - prefix - 1), name + prefix);
    struct table_cell *cells = pl_allocate(count, sizeof *cells, error);
    double *orders = pl_allocate(count, sizeof *orders, error);
    struct pl_groups series;
    bool ok = pl_groups_make(&view->runs, pl_list_names(&fixed), &series, error) &&
              column != NULL && cells != NULL && orders != NULL;
    if (ok) {
        for (size_t run = 0; run < count; run++) {
            cells[run] = (struct table_cell){series.of[run], view->rows.of[run], run};
        }
        qsort(cells, count, sizeof *cells, down_each_series);
        for (size_t i = 0; i < count; i++) {
            orders[cells[i].run] =
                i > 0 && cells[i - 1].series == cells[i].series
                    ? order_between(view, column, key, cells[i - 1].run, cells[i].run)
                    : NAN;
        }
        ok = pl_results_add_column(results, name, orders, error);
    }
    pl_groups_free(&series);
    free(orders);
    free(cells);
    free(column);
    return ok;
}

bool pl_derive_orders(struct pl_results *results, const struct pl_view *view,
                      struct pl_error *error)
{
    struct pl_list shown = {0};
    pl_list_extend(&shown, view->spec->table.values);
    for (size_t i = 0; i < view->spec->plot_count; i++) {
        pl_list_extend(&shown, view->spec->plots[i].y);
    }
    bool ok = true;
    for (size_t i = 0; ok && i < shown.count; i++) {
        ok = !pl_is_order(shown.names[i]) || add_order(results, view, shown.names[i], error);
    }
    return ok;
}
