/* The table on a terminal, with the rules that it has in print. */
#include "report/table/table.h"

#include <stdlib.h>
#include <string.h>

enum { GAP = 2, USUAL_WIDTH = 80 };

/* What a line of text shows of a line of the table. The values' names may take two. */
enum layer { WHOLE, UPPER_HALF, LOWER_HALF, RULES };

struct part {
    FILE *out;
    const struct pl_table *table;
    const size_t *widths;
    size_t start, end;
    bool folded;   /* the values' names take two lines */
    size_t spaces; /* not yet written, so that no line ends in spaces */
};

/* A name folds after its first word. */
static struct pl_phrase text_of(const char *rich, enum layer layer)
{
    struct pl_phrase plain = pl_phrase_plain(rich);
    const size_t word = strcspn(plain.text, "_ ");
    const size_t fold = plain.text[word] != '\0' ? word + 1 : 0;
    if (layer == UPPER_HALF) {
        plain.text[fold - (plain.text[word] == ' ')] = '\0';
    } else if (layer == LOWER_HALF) {
        memmove(plain.text, plain.text + fold, strlen(plain.text + fold) + 1);
    }
    return plain;
}

static size_t whole_width(const struct pl_table *table, size_t line, const char *rich)
{
    (void)table;
    (void)line;
    return pl_phrase_width(rich);
}

static size_t folded_width(const struct pl_table *table, size_t line, const char *rich)
{
    return line + 1 != table->heads ? pl_phrase_width(rich)
                                    : pl_most(pl_phrase_width(text_of(rich, UPPER_HALF).text),
                                              pl_phrase_width(text_of(rich, LOWER_HALF).text));
}

static void put(struct part *part, const char *text, size_t times)
{
    if (text[0] != '\0') {
        fprintf(part->out, "%*s", (int)part->spaces, "");
        part->spaces = 0;
    }
    for (size_t i = 0; i < times; i++) {
        fputs(text, part->out);
    }
}

static void end_line(struct part *part)
{
    putc('\n', part->out);
    part->spaces = 0;
}

static size_t width_of(const size_t *widths, size_t column, size_t end)
{
    size_t width = 0;
    while (column < end) {
        width += widths[column++];
    }
    return width;
}

static void write_rule(struct part *part)
{
    put(part, "─",
        width_of(part->widths, 0, part->table->stubs) +
            width_of(part->widths, part->start, part->end) - GAP);
    end_line(part);
}

static void write_line(struct part *part, size_t line, enum layer layer)
{
    const struct pl_table *table = part->table;
    for (size_t column = pl_table_skip(table, 0, part->start), span = 0; column < part->end;
         column = pl_table_skip(table, column + span, part->start)) {
        span = pl_table_span(table, line, column, part->end);
        const struct pl_phrase text = text_of(pl_table_text(table, line, column), layer);
        const size_t room = pl_most(width_of(part->widths, column, column + span), GAP) - GAP;
        const bool ruled = layer == RULES && text.text[0] != '\0';
        const size_t slack = ruled ? 0 : room - pl_least(pl_phrase_width(text.text), room);
        const bool left = column < table->stubs || table->left_aligned;
        const size_t before = left ? 0 : line + 1 < table->heads ? slack / 2 : slack;
        part->spaces += before;
        put(part, ruled ? "─" : text.text, ruled ? room : 1);
        part->spaces += slack - before + GAP;
    }
    end_line(part);
}

static void write_part(struct part *part)
{
    const struct pl_table *table = part->table;
    write_rule(part);
    for (size_t line = 0; line < table->lines; line++) {
        const bool folded = part->folded && line + 1 == table->heads;
        if (pl_table_starts_block(table, line)) {
            end_line(part);
        } else if (folded) {
            write_line(part, line, UPPER_HALF);
        }
        write_line(part, line, folded ? LOWER_HALF : WHOLE);
        if (line + 1 < table->heads) {
            write_line(part, line, RULES);
        } else if (line + 1 == table->heads) {
            write_rule(part);
        }
    }
    write_rule(part);
}

static void write_wrapped(FILE *out, struct pl_phrase phrase, size_t width)
{
    if (pl_phrase_wrap(&phrase, width) > 0) {
        fprintf(out, "%s\n", pl_phrase_plain(phrase.text).text);
    }
}

char *pl_table_terminal(const struct pl_table *table, size_t width, struct pl_error *error)
{
    const size_t line_width = width > 0 ? width : USUAL_WIDTH;
    size_t *widths = pl_table_widths(table, (struct pl_measure){whole_width, GAP}, error);
    const bool folded = widths != NULL && table->names_values &&
                        width_of(widths, 0, table->columns) > line_width + GAP;
    if (folded) {
        free(widths);
        widths = pl_table_widths(table, (struct pl_measure){folded_width, GAP}, error);
    }
    struct pl_buffer buffer;
    if (widths == NULL || !pl_buffer_open(&buffer, error)) {
        free(widths);
        return NULL;
    }
    struct part part = {buffer.stream, table, widths, .end = table->stubs, .folded = folded};
    write_wrapped(part.out, table->caption, line_width);
    while (part.end < table->columns) {
        fputs(part.end > table->stubs ? "\n" : "", part.out);
        part.start = part.end;
        part.end = pl_table_part_end(table, widths, part.start, width > 0 ? width + GAP : SIZE_MAX);
        write_part(&part);
    }
    for (size_t i = 0; i < table->notes.count; i++) {
        write_wrapped(part.out, table->notes.lines[i], line_width);
    }
    free(widths);
    return pl_buffer_close(&buffer, error);
}
