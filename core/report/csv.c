#include "report/csv.h"

#include "report/groups.h"
#include "report/text.h"

#include <math.h>
#include <string.h>

/* Whether a spreadsheet would read a formula. Text that looks as if it had the guarding apostrophe
 * gets one too, so that a reader can always take it off again. */
static bool needs_guard(const char *text)
{
    const char *bare = text + strspn(text, "'");
    const char first = bare[strspn(bare, " \t\r\n")];
    return bare[0] == '\t' || bare[0] == '\r' ||
           (first != '\0' && strchr("=+-@", first) != NULL && isnan(pl_text_number(text)));
}

void pl_csv_cell(FILE *out, const char *text)
{
    /* In some locales a spreadsheet splits at semicolons or tabs, unless they are quoted. */
    const char *quote = strpbrk(text, "\",\r\n;\t") != NULL ? "\"" : "";
    fputs(quote, out);
    if (needs_guard(text)) {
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
