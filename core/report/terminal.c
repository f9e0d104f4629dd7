/* The table on a terminal, with the rules that it has in print. */
#include "report/table.h"

#include <stdlib.h>

struct panel {
    FILE *out;
    const struct pl_table *table;
    const size_t *widths;
    size_t start, end;
    size_t spaces; /* not yet written, so that no line ends in spaces */
};

static void put(struct panel *panel, const char *text, size_t times)
{
    if (text[0] != '\0') {
        fprintf(panel->out, "%*s", (int)panel->spaces, "");
        panel->spaces = 0;
    }
    for (size_t i = 0; i < times; i++) {
        fputs(text, panel->out);
    }
}

static void end_line(struct panel *panel)
{
    putc('\n', panel->out);
    panel->spaces = 0;
}

static size_t width_of(const struct panel *panel, size_t column, size_t span)
{
    size_t room = 0;
    for (size_t i = 0; i < span; i++) {
        room += panel->widths[column + i] + PL_TABLE_GAP;
    }
    return room;
}

static void write_rule(struct panel *panel)
{
    put(panel, "─",
        width_of(panel, 0, panel->table->stubs) +
            width_of(panel, panel->start, panel->end - panel->start) - PL_TABLE_GAP);
    end_line(panel);
}

/* A line's cells, or else the short rules under them. */
static void write_line(struct panel *panel, size_t line, bool rules)
{
    const struct pl_table *table = panel->table;
    for (size_t column = pl_table_skip(table, 0, panel->start), span = 0; column < panel->end;
         column = pl_table_skip(table, column + span, panel->start)) {
        span = pl_table_span(table, line, column, panel->end);
        const size_t room = width_of(panel, column, span) - PL_TABLE_GAP;
        const size_t width = rules ? room : pl_table_cell(table, line, column)->width;
        const size_t slack = room > width ? room - width : 0;
        const bool left = column < table->stubs || table->left_aligned;
        const size_t before = left ? 0 : line + 1 < table->heads ? slack / 2 : slack;
        panel->spaces += before;
        if (!rules) {
            put(panel, pl_phrase_plain(pl_table_text(table, line, column)).text, 1);
        } else if (pl_table_text(table, line, column)[0] != '\0') {
            put(panel, "─", room);
        } else {
            panel->spaces += room;
        }
        panel->spaces += slack - before + PL_TABLE_GAP;
    }
    end_line(panel);
}

static void write_panel(struct panel *panel)
{
    const struct pl_table *table = panel->table;
    write_rule(panel);
    for (size_t line = 0; line < table->lines; line++) {
        if (pl_table_starts_block(table, line)) {
            end_line(panel);
        }
        write_line(panel, line, false);
        if (line + 1 < table->heads) {
            write_line(panel, line, true);
        } else if (line + 1 == table->heads) {
            write_rule(panel);
        }
    }
    write_rule(panel);
}

char *pl_table_terminal(const struct pl_table *table, size_t width, struct pl_error *error)
{
    size_t *widths = pl_table_widths(table, error);
    struct pl_buffer buffer;
    if (widths == NULL || !pl_buffer_open(&buffer, error)) {
        free(widths);
        return NULL;
    }
    struct panel panel = {buffer.stream, table, widths, .end = table->stubs};
    if (table->caption.text[0] != '\0') {
        fprintf(panel.out, "%s\n", pl_phrase_plain(table->caption.text).text);
    }
    while (panel.end < table->columns) {
        fputs(panel.end > table->stubs ? "\n" : "", panel.out);
        panel.start = panel.end;
        panel.end = pl_table_panel_end(table, widths, panel.start, width);
        write_panel(&panel);
    }
    if (table->notes.text[0] != '\0') {
        fprintf(panel.out, "%s\n", pl_phrase_plain(table->notes.text).text);
    }
    free(widths);
    return pl_buffer_close(&buffer, error) ? buffer.text : NULL;
}
