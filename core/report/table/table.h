/* A sweep's table as cells of rich text, which the terminal, LaTeX and the page each draw. */
#ifndef PINTLAB_REPORT_TABLE_TABLE_H
#define PINTLAB_REPORT_TABLE_TABLE_H

#include "report/marks.h"

struct pl_cell {
    char *text;  /* NULL for a hole */
    size_t run;  /* the number of the run that it shows, from 1; or 0 */
    bool joined; /* a head that continues the one on its left */
};

/* The first `heads` lines name the columns, and the first `stubs` columns name the lines. */
struct pl_table {
    size_t lines, columns, heads, stubs;
    struct pl_cell *cells;
    bool left_aligned;        /* its values are no column of numbers */
    bool names_values;        /* the last line of heads does */
    struct pl_phrase caption; /* the title, and the value's name where no head gives it */
    struct pl_notes notes;
    struct pl_footnotes footnotes;
};

/* The table must be freed even where this fails. */
bool pl_table_make(const struct pl_view *view, struct pl_table *table, struct pl_error *error);
void pl_table_free(struct pl_table *table);

const struct pl_cell *pl_table_cell(const struct pl_table *table, size_t line, size_t column);
const char *pl_table_text(const struct pl_table *table, size_t line, size_t column);

/* How many of the columns column ... end - 1 a cell covers. */
size_t pl_table_span(const struct pl_table *table, size_t line, size_t column, size_t end);

/* Whether one block of lines that share their first stub ends before a line, and one starts. */
bool pl_table_starts_block(const struct pl_table *table, size_t line);

/* How a format measures a table, in units of its own. */
struct pl_measure {
    size_t (*width)(const struct pl_table *table, size_t line, const char *rich);
    size_t gap; /* between columns */
};

/* Each column's width, with room for the heads and with the gap after it; released with free(). */
size_t *pl_table_widths(const struct pl_table *table, struct pl_measure measure,
                        struct pl_error *error);

/* A table whose widths sum to more than `limit` is drawn in parts, which each repeat the stubs.
 * This is the end of the part that starts at a column; it cuts between the largest groups that it
 * can. */
size_t pl_table_part_end(const struct pl_table *table, const size_t *widths, size_t start,
                         size_t limit);

/* Steps over the columns that lie between the stubs and a part's start. */
size_t pl_table_skip(const struct pl_table *table, size_t column, size_t start);

/* For a terminal of some width, or 0 for any. Released with free(). */
char *pl_table_terminal(const struct pl_table *table, size_t width, struct pl_error *error);

bool pl_table_latex(FILE *out, const struct pl_table *table, struct pl_error *error);

/* Rich text with the fonts and packages that every installation has. A character that pdfLaTeX
 * lacks is written as \pintlabchar{its number}{itself}. */
void pl_latex_text(FILE *out, const char *rich);

#endif
