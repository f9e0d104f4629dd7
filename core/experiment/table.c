/* The key `table`, completed from the swept keys. */
#include "experiment/layout.h"

#include "base/memory.h"
#include "base/nearest.h"

#include <stdlib.h>

enum { MOST_COLUMNS = 8 };

/* The names that a table may show, and whether there may be others. */
struct vocabulary {
    struct pl_names known;
    bool any_result, any_option;
};

static bool read_name(const struct pl_node *node, const struct vocabulary *vocabulary,
                      const char **name, struct pl_error *error)
{
    if (!pl_node_check_scalar(node, "table", error)) {
        return false;
    }
    const struct pl_names known = vocabulary->known;
    const size_t index = pl_name_find(node->text, known.names, known.count);
    const bool open =
        pl_option_name(node->text) != NULL ? vocabulary->any_option : vocabulary->any_result;
    PL_REQUIRE_AT(index < known.count || open, node, error,
                  "table: '%.100s' is neither a key nor a result; %s", node->text,
                  pl_suggest(node->text, known.names, known.count).text);
    *name = index < known.count ? known.names[index] : node->text;
    return true;
}

static bool is_shown(const struct pl_table_layout *table, const char *name)
{
    return pl_name_find(name, table->rows.names, table->rows.count) < table->rows.count ||
           pl_name_find(name, table->columns.names, table->columns.count) < table->columns.count;
}

/* Reads a name or a list of them into one side of the table. */
static bool read_side(const struct pl_node *node, const struct vocabulary *vocabulary,
                      const struct pl_table_layout *table, const char **names, size_t *count,
                      struct pl_error *error)
{
    if (node == NULL) {
        return true;
    }
    const bool several = node->kind == PL_NODE_LIST;
    for (size_t i = 0; i < (several ? node->count : 1); i++, ++*count) {
        const struct pl_node *item = several ? node->items[i] : node;
        PL_REQUIRE_AT(i < PL_MAX_IDS, item, error, "table: the limit is %d names on a side",
                      PL_MAX_IDS);
        if (!read_name(item, vocabulary, &names[i], error)) {
            return false;
        }
        PL_REQUIRE_AT(!is_shown(table, names[i]), item, error,
                      "table: '%.100s' is given twice; keep one of them", names[i]);
    }
    return true;
}

/* The swept key that is best across the top: the last short one, but sizes go down the side. */
static const char *choose_column(const struct pl_plan *plan, const struct pl_layout *layout)
{
    const char *column = NULL;
    for (size_t i = 0; layout->swept.count > 1 && i < layout->swept.count; i++) {
        const size_t id = pl_plan_find(plan, layout->swept.names[i]);
        const bool is_size = id == PL_KEY_NX || id == PL_KEY_NT;
        if (layout->most_values[id] <= MOST_COLUMNS && (!is_size || column == NULL)) {
            column = layout->swept.names[i];
        }
    }
    return column;
}

/* A side that the experiment leaves out takes the swept keys that are left. */
static void complete(const struct pl_plan *plan, bool has_rows, bool has_columns,
                     struct pl_layout *layout)
{
    struct pl_table_layout *table = &layout->table;
    if (!has_rows && !has_columns) {
        layout->column_names[0] = choose_column(plan, layout);
        table->columns.count = layout->column_names[0] != NULL;
        layout->row_names[0] = plan->names[PL_KEY_SCHEME];
        table->rows.count = layout->swept.count == 0;
    }
    const char **names = has_rows ? layout->column_names : layout->row_names;
    size_t *count = has_rows ? &table->columns.count : &table->rows.count;
    for (size_t i = 0; !(has_rows && has_columns) && i < layout->swept.count; i++) {
        if (!is_shown(table, layout->swept.names[i])) {
            names[(*count)++] = layout->swept.names[i];
        }
    }
}

static bool read_table(const struct pl_plan *plan, const struct vocabulary *vocabulary,
                       struct pl_layout *layout, struct pl_error *error)
{
    static const char *const parts[] = {"rows", "columns", "value"};
    static const struct pl_node none = {.kind = PL_NODE_MAPPING};
    const struct pl_node *node = plan->table != NULL ? plan->table : &none;
    const struct pl_node *rows = pl_node_find(node, "rows");
    const struct pl_node *columns = pl_node_find(node, "columns");
    const struct pl_node *value = pl_node_find(node, "value");
    struct pl_table_layout *table = &layout->table;
    *table = (struct pl_table_layout){{0, layout->row_names}, {0, layout->column_names}, NULL};
    if (!pl_node_check_keys(node, "table", parts, PL_COUNT(parts), error) ||
        !read_side(rows, vocabulary, table, layout->row_names, &table->rows.count, error) ||
        !read_side(columns, vocabulary, table, layout->column_names, &table->columns.count,
                   error) ||
        (value != NULL && !read_name(value, vocabulary, &table->value, error))) {
        return false;
    }
    complete(plan, rows != NULL, columns != NULL, layout);
    return true;
}

bool pl_layout_table(const struct pl_plan *plan, struct pl_names results,
                     const struct pl_names *options, struct pl_layout *layout,
                     struct pl_error *error)
{
    const struct pl_names groups[] = {
        results, {plan->key_count, plan->names}, options != NULL ? *options : (struct pl_names){0}};
    const size_t total = groups[0].count + groups[1].count + groups[2].count;
    const char **names = pl_allocate(total, sizeof *names, error);
    if (names == NULL) {
        return false;
    }
    for (size_t g = 0, used = 0; g < PL_COUNT(groups); g++) {
        for (size_t i = 0; i < groups[g].count; i++) {
            names[used++] = groups[g].names[i];
        }
    }
    const struct vocabulary vocabulary = {{total, names}, results.count == 0, options == NULL};
    const bool read = read_table(plan, &vocabulary, layout, error);
    free(names);
    return read;
}
