/* table.tex: booktabs. It compiles alone, and a paper can \input it. A table that would not fit
 * on a page is cut into several, so it needs no package for long tables. */
#include "report/table.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { PANEL_LINES = 36, PANEL_CHARACTERS = 150 };

static const char opening[] =
    "% Written by pintlab. Compile this file, or \\input it where booktabs is loaded.\n"
    "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax % inside a document\n"
    "  \\def\\pintlabalone#1{}\n"
    "\\else\n"
    "  \\documentclass{article}\n"
    "  \\usepackage[a4paper, landscape, margin=1cm]{geometry}\n"
    "  \\usepackage{booktabs}\n"
    "  \\renewcommand\\arraystretch{1.15}\n"
    "  \\def\\pintlabalone#1{#1}\n"
    "\\fi\n"
    "\\providecommand\\pintlabchar[2]{\\ifdefined\\Umathcode #2\\else{[U+#1]}\\fi}%\n"
    "\\pintlabalone{\\begin{document}\\pagestyle{empty}\\centering\\footnotesize}%\n";

/* The paper's abbreviations, without which its tables are wider than a page. */
static const char *abbreviated(const char *head)
{
    static const char *const pairs[][2] = {
        {"rediscretize", "redisc."}, {"linear-fit", "lin."}, {"nonlinear-fit", "nonlin."}};
    for (size_t i = 0; i < PL_COUNT(pairs); i++) {
        if (strcmp(head, pairs[i][0]) == 0) {
            return pairs[i][1];
        }
    }
    return head;
}

static void write_line(FILE *out, const struct pl_table *table, size_t line, size_t start,
                       size_t end)
{
    fputs("  ", out);
    for (size_t column = pl_table_skip(table, 0, start), span = 0; column < end;
         column = pl_table_skip(table, column + span, start)) {
        const char *text = pl_table_text(table, line, column);
        span = pl_table_span(table, line, column, end);
        if (span > 1) {
            fprintf(out, "\\multicolumn{%zu}{c}{", span);
        }
        pl_latex_text(out, line < table->heads ? abbreviated(text) : text);
        fprintf(out, "%s%s", span > 1 ? "}" : "", column + span < end ? " & " : " \\\\\n");
    }
}

static void write_heads(FILE *out, const struct pl_table *table, size_t start, size_t end)
{
    for (size_t line = 0; line < table->heads; line++) {
        write_line(out, table, line, start, end);
        fputs(line + 1 < table->heads ? " " : "  \\midrule", out);
        for (size_t column = start, span = 0; line + 1 < table->heads && column < end;
             column += span) {
            const size_t first = table->stubs + column - start + 1;
            span = pl_table_span(table, line, column, end);
            if (pl_table_text(table, line, column)[0] != '\0') {
                fprintf(out, " \\cmidrule(lr){%zu-%zu}", first, first + span - 1);
            }
        }
        fputs(line + 1 < table->heads ? "%\n" : "\n", out);
    }
}

static void write_panel(FILE *out, const struct pl_table *table, size_t first_line, size_t start,
                        size_t end)
{
    fputs(first_line > table->heads || start > table->stubs ? "\\par\\bigskip\n" : "", out);
    fputs("\\begin{tabular}{", out);
    for (size_t column = 0; column < table->stubs + end - start; column++) {
        putc(column < table->stubs || table->left_aligned ? 'l' : 'c', out);
    }
    fputs("}\n  \\toprule\n", out);
    write_heads(out, table, start, end);
    for (size_t line = first_line; line < pl_least(first_line + PANEL_LINES, table->lines);
         line++) {
        if (line > first_line && pl_table_starts_block(table, line)) {
            fputs("  \\addlinespace[2pt]\n", out);
        }
        write_line(out, table, line, start, end);
    }
    fputs("  \\bottomrule\n\\end{tabular}%\n", out);
}

/* A paper has a caption of its own. */
static void write_when_alone(FILE *out, const char *before, const char *rich, const char *after)
{
    if (rich[0] != '\0') {
        fprintf(out, "\\pintlabalone{%s", before);
        pl_latex_text(out, rich);
        fprintf(out, "%s}%%\n", after);
    }
}

bool pl_table_latex(FILE *out, const struct pl_table *table, struct pl_error *error)
{
    size_t *widths = pl_table_widths(table, error);
    if (widths == NULL) {
        return false;
    }
    for (size_t column = 0; column < table->columns; column++) {
        widths[column]++; /* columns stand further apart than on a terminal */
    }
    fputs(opening, out);
    write_when_alone(out, "", table->caption.text, "\\endgraf\\nobreak\\medskip");
    for (size_t start = table->stubs, end = 0; start < table->columns; start = end) {
        end = pl_table_panel_end(table, widths, start, PANEL_CHARACTERS);
        for (size_t line = table->heads; line < table->lines; line += PANEL_LINES) {
            write_panel(out, table, line, start, end);
        }
    }
    write_when_alone(out, "\\endgraf\\medskip ", table->notes.text, "");
    fputs("\\pintlabalone{\\end{document}}%\n", out);
    free(widths);
    return true;
}
