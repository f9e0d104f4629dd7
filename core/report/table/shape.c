/* The table's spans, widths and parts. */
#include "report/table/table.h"

#include "base/memory.h"

#include <string.h>

const struct pl_cell *pl_table_cell(const struct pl_table *table, size_t line, size_t column)
{
    return &table->cells[line * table->columns + column];
}

const char *pl_table_text(const struct pl_table *table, size_t line, size_t column)
{
    const char *text = pl_table_cell(table, line, column)->text;
    return text != NULL ? text : "";
}

size_t pl_table_span(const struct pl_table *table, size_t line, size_t column, size_t end)
{
    size_t span = 1;
    while (column + span < end && pl_table_cell(table, line, column + span)->joined) {
        span++;
    }
    return span;
}

static bool same_first_stub(const struct pl_table *table, size_t line)
{
    return strcmp(pl_table_text(table, line - 1, 0), pl_table_text(table, line, 0)) == 0;
}

bool pl_table_starts_block(const struct pl_table *table, size_t line)
{
    return table->stubs > 1 && line > table->heads + 1 && line + 1 < table->lines &&
           same_first_stub(table, line - 1) && !same_first_stub(table, line) &&
           same_first_stub(table, line + 1);
}

size_t *pl_table_widths(const struct pl_table *table, struct pl_measure measure,
                        struct pl_error *error)
{
    size_t *widths = pl_allocate(table->columns, sizeof *widths, error);
    /* From the bottom up, so that a head widens its columns only where they are too narrow. */
    for (size_t line = table->lines; widths != NULL && line-- > 0;) {
        for (size_t column = 0, span = 0; column < table->columns; column += span) {
            span = pl_table_span(table, line, column, table->columns);
            const size_t needed =
                measure.width(table, line, pl_table_text(table, line, column)) + measure.gap;
            size_t room = 0;
            for (size_t i = 0; i < span; i++) {
                room += widths[column + i];
            }
            for (size_t next = 0; room < needed; room++) {
                widths[column + next]++;
                next = next + 1 < span ? next + 1 : 0;
            }
        }
    }
    return widths;
}

/* How many heads would be split if the table were cut before this column. */
static size_t heads_cut(const struct pl_table *table, size_t column)
{
    size_t count = 0;
    while (column < table->columns && count < table->heads &&
           pl_table_cell(table, count, column)->joined) {
        count++;
    }
    return count;
}

size_t pl_table_part_end(const struct pl_table *table, const size_t *widths, size_t start,
                         size_t limit)
{
    size_t used = widths[start], best = start + 1;
    for (size_t column = 0; column < table->stubs; column++) {
        used += widths[column];
    }
    if (used > limit) { /* parts of one column would not fit either */
        limit = used + limit / 2;
    }
    for (size_t column = start + 1; column < table->columns; column++) {
        used += widths[column];
        if (used > limit) {
            break;
        }
        best = heads_cut(table, column + 1) <= heads_cut(table, best) ? column + 1 : best;
    }
    return best;
}

size_t pl_table_skip(const struct pl_table *table, size_t column, size_t start)
{
    return column == table->stubs ? start : column;
}
