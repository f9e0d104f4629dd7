#include "report/csv.h"

#include "report/groups.h"
#include "report/text.h"

#include <math.h>
#include <string.h>

static bool starts_formula(const char *text)
{
    const char first = text[strspn(text, " \t\r\n")];
    return text[0] == '\t' || text[0] == '\r' ||
           (first != '\0' && strchr("=+-@", first) != NULL && isnan(pl_text_number(text)));
}

void pl_csv_cell(FILE *out, const char *text)
{
    /* In some locales a spreadsheet splits at semicolons or tabs, unless they are quoted. */
    const char *quote = strpbrk(text, "\",\r\n;\t") != NULL ? "\"" : "";
    fputs(quote, out);
    if (starts_formula(text)) {
        putc('\'', out);
    }
    while (*text != '\0') {
        if (*text == '"') {
            putc('"', out);
        }
        pl_utf8_put(out, pl_utf8_next(&text));
    }
    fputs(quote, out);
}

void pl_csv_write(FILE *out, const struct pl_results *results)
{
    const struct pl_names columns = pl_results_columns(results);
    for (size_t line = 0; line <= pl_results_count(results); line++) {
        if (line > 0 && !pl_results_done(results, line - 1)) {
            continue;
        }
        for (size_t i = 0; i < columns.count; i++) {
            const char *name = columns.names[i];
            pl_csv_cell(out, line == 0 ? name : pl_results_cell(results, line - 1, name));
            fputs(i + 1 < columns.count ? "," : "\r\n", out);
        }
    }
}
