/* The key `table`, completed from the swept keys. */
#include "experiment/report_spec/reader.h"

#include "base/memory.h"
#include "base/names.h"
#include "experiment/keys/keys.h"

enum { MOST_COLUMNS = 8 };

/* Chooses the swept key for the table's columns: the last one that has few values. nx, ny and nt
 * are taken only if no earlier key qualifies. */
static struct pl_names choose_column(const struct pl_report_subject *subject)
{
    struct pl_names column = {0};
    for (size_t i = 0; subject->swept.count > 1 && i < subject->swept.count; i++) {
        const bool is_size = pl_is_size(subject->swept.names[i]);
        if (subject->value_counts[i] <= MOST_COLUMNS && (!is_size || column.count == 0)) {
            column = (struct pl_names){1, &subject->swept.names[i]};
        }
    }
    return column;
}

/* If the experiment gives no `rows` or no `columns`, that side gets the swept keys that the other
 * side lacks. */
static bool complete(const struct pl_spec_reader *reader, struct pl_names other,
                     struct pl_names *side)
{
    const struct pl_names swept = reader->subject->swept;
    const char **names =
        pl_arena_allocate(reader->arena, swept.count, sizeof *names, reader->error);
    *side = (struct pl_names){0, names};
    for (size_t i = 0; names != NULL && i < swept.count; i++) {
        if (!pl_names_have(other, swept.names[i])) {
            names[side->count++] = swept.names[i];
        }
    }
    return names != NULL;
}

bool pl_spec_read_table(const struct pl_spec_reader *reader, const struct pl_node *node,
                        struct pl_table_spec *table)
{
    static const char *const parts[] = {"rows", "columns", "value"};
    static const struct pl_node none = {.kind = PL_NODE_MAPPING};
    node = node != NULL ? node : &none;
    const struct pl_node *rows = pl_node_find(node, "rows");
    const struct pl_node *columns = pl_node_find(node, "columns");
    const struct pl_node *value = pl_node_find(node, "value");
    bool ok = pl_node_check_keys(node, "table", parts, PL_COUNT(parts), reader->error) &&
              pl_spec_names(reader, rows, "table", PL_NEED_COLUMN, &table->rows) &&
              pl_spec_names(reader, columns, "table", PL_NEED_COLUMN, &table->columns) &&
              pl_spec_check_apart(reader, columns, "table", table->rows, table->columns) &&
              pl_spec_names(reader, value, "table", PL_NEED_VALUE, &table->values);
    if (rows == NULL && columns == NULL) {
        table->columns = choose_column(reader->subject);
    }
    if (rows == NULL && columns == NULL && reader->subject->swept.count == 0) {
        table->rows = (struct pl_names){1, &pl_key_at(PL_KEY_SCHEME)->name};
    } else if (rows == NULL) {
        ok = ok && complete(reader, table->columns, &table->rows);
    } else if (columns == NULL) {
        ok = ok && complete(reader, table->rows, &table->columns);
    }
    return ok && pl_spec_check_orders(reader, value, table->values, table->rows);
}
