/* table.tex: booktabs. It compiles alone, and a paper can \input it. A table that would not fit
 * on a page is cut into several, so it needs no package for long tables. */
#include "report/table/table.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { PART_LINES = 36 };

/* In points: the text width of an article at 10pt, and the usual and least gap between columns. */
enum { TEXT_WIDTH = 345, USUAL_GAP = 12, LEAST_GAP = 6 };

static const char opening[] =
    "% Written by pintlab. Compile this file, or \\input it where booktabs is loaded.\n"
    "\\expandafter\\ifx\\csname @nodocument\\endcsname\\relax % inside a document\n"
    "  \\def\\pintlabalone#1{}\n"
    "\\else\n"
    "  \\documentclass{article}\n"
    "  \\usepackage[a4paper, margin=2cm]{geometry}\n"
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

/* In points, for Computer Modern at 10pt, and a little on the high side. */
static double letter_width(uint32_t code)
{
    static const struct {
        const char *letters;
        double width;
    } classes[] = {{"ijl.,:;!'[]|", 2.8},
                   {"frst() -", 4},
                   {"cez", 4.5},
                   {"0123456789ago*/_^", 5},
                   {"bdhknpquvxy", 5.6}};
    for (size_t i = 0; code < 0x80 && i < PL_COUNT(classes); i++) {
        if (strchr(classes[i].letters, (int)code) != NULL) {
            return classes[i].width;
        }
    }
    return 8.4;
}

static size_t text_width(const struct pl_table *table, size_t line, const char *rich)
{
    double width = 0;
    bool math = false, raised = false;
    for (const char *at = line < table->heads ? abbreviated(rich) : rich; *at != '\0';) {
        const uint32_t code = pl_utf8_next(&at);
        if (code == (uint32_t)PL_MATH[0] || code == (uint32_t)PL_MATH_END[0]) {
            math = code == (uint32_t)PL_MATH[0];
        } else if (math && code < 0x80 && strchr("^_{} ", (int)code) != NULL) {
            raised = code == '{';
        } else if (math && (code == U'×' || code == '-')) {
            width += code == '-' ? 7.8 : 12.3;
        } else {
            width += letter_width(code) * (!math ? 1 : raised ? 0.85 : 1.05);
        }
    }
    return (size_t)ceil(width);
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

static void write_part(FILE *out, const struct pl_table *table, size_t first_line, size_t start,
                       size_t end)
{
    fputs(first_line > table->heads || start > table->stubs ? "\\par\\bigskip\\noindent\n" : "",
          out);
    fputs("\\begin{tabular}{", out);
    for (size_t column = 0; column < table->stubs + end - start; column++) {
        putc(column < table->stubs || table->left_aligned ? 'l' : 'c', out);
    }
    fputs("}\n  \\toprule\n", out);
    write_heads(out, table, start, end);
    for (size_t line = first_line; line < pl_least(first_line + PART_LINES, table->lines); line++) {
        if (line > first_line && pl_table_starts_block(table, line)) {
            fputs("  \\addlinespace[2pt]\n", out);
        }
        write_line(out, table, line, start, end);
    }
    fputs("  \\bottomrule\n\\end{tabular}%\n", out);
}

static void write_text(FILE *out, const char *before, const char *rich, const char *after)
{
    if (rich[0] != '\0') {
        fputs(before, out);
        pl_latex_text(out, rich);
        fprintf(out, "%s%%\n", after);
    }
}

/* Writes the notes. A paper that inputs the table has its own caption, and gets the notes only if
 * the table has signs to explain. */
static void write_notes(FILE *out, const struct pl_table *table)
{
    const struct pl_notes *notes = &table->notes;
    const bool in_paper =
        table->footnotes.caveats != 0 || (table->footnotes.marks >> PL_MARK_UNCONVERGED & 1) != 0;
    for (size_t i = 0; i < notes->count; i++) {
        write_text(out,
                   in_paper ? "\\endgraf\\nobreak\\smallskip{\\footnotesize\\noindent "
                            : "\\pintlabalone{\\endgraf\\smallskip ",
                   notes->lines[i].text, "\\endgraf}");
    }
}

bool pl_table_latex(FILE *out, const struct pl_table *table, struct pl_error *error)
{
    size_t *widths = pl_table_widths(table, (struct pl_measure){text_width, LEAST_GAP}, error);
    if (widths == NULL) {
        return false;
    }
    size_t usual_width = 0;
    for (size_t column = 0; column < table->columns; column++) {
        usual_width += widths[column] + USUAL_GAP - LEAST_GAP;
    }
    const bool roomy = usual_width <= TEXT_WIDTH;
    fputs(opening, out);
    write_text(out, "\\pintlabalone{", table->caption.text, "\\endgraf\\nobreak\\medskip}");
    fprintf(out, "\\begingroup\\tabcolsep=%dpt\\noindent\n", (roomy ? USUAL_GAP : LEAST_GAP) / 2);
    for (size_t start = table->stubs, end = 0; start < table->columns; start = end) {
        end = pl_table_part_end(table, widths, start, TEXT_WIDTH);
        for (size_t line = table->heads; line < table->lines; line += PART_LINES) {
            write_part(out, table, line, start, end);
        }
    }
    fputs("\\endgroup\n", out);
    write_notes(out, table);
    fputs("\\pintlabalone{\\end{document}}%\n", out);
    free(widths);
    return true;
}
