#include "report/page.h"

#include "report/html.h"
#include "report/value.h"
#include "solver/columns.h"
#include "store/files/file.h"

#include <stdlib.h>
#include <string.h>

enum { ROWS_AT_A_GLANCE = 20 };

static void write_element(FILE *out, const char *opening, const char *rich, const char *closing)
{
    if (rich[0] != '\0') {
        fputs(opening, out);
        pl_html_rich(out, rich);
        fprintf(out, "%s\n", closing);
    }
}

static void write_header(FILE *out, const struct pl_page *page)
{
    const struct pl_results *results = page->view->results;
    const char *given = page->view->spec->title,
               *title = given[0] != '\0' ? given : "pintlab results";
    const size_t count = pl_results_count(results);
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>",
          out);
    pl_html_text(out, title);
    fprintf(out, "</title>\n<style>\n%s</style>\n</head>\n<body>\n<h1>", pl_page_style);
    pl_html_text(out, title);
    fprintf(out, "</h1>\n<p>%zu run%s", count, count == 1 ? "" : "s");
    const char *separator = ": ";
    for (size_t i = 0; i <= PL_STATUS_COUNT; i++) {
        const char *status = i < PL_STATUS_COUNT ? pl_status_names[i] : "pending";
        size_t found = 0;
        for (size_t run = 0; run < count; run++) {
            found += pl_status_is(results, run, status);
        }
        if (found > 0) {
            fprintf(out, "%s<span class=\"%s\">%zu %s</span>", separator, status, found, status);
            separator = ", ";
        }
    }
    size_t caveats = 0;
    for (size_t run = 0; run < count; run++) {
        caveats += pl_results_cell(results, run, "caveat")[0] != '\0' ? 1 : 0;
    }
    if (caveats > 0) {
        fprintf(out, "; <span class=\"caveat\">%zu with a caveat</span>", caveats);
    }
    fputs(".</p>\n<nav><a href=\"#table\">Table</a> <a href=\"#plots\">Plots</a> "
          "<a href=\"#runs\">Runs</a> <a href=\"#settings\">Settings</a> "
          "<a href=\"#provenance\">Provenance</a></nav>\n",
          out);
    if (page->warnings[0] != '\0') {
        fputs("<p class=\"warning\">", out);
        pl_html_text(out, page->warnings);
        fputs("</p>\n", out);
    }
}

static void write_line(FILE *out, const struct pl_table *table, size_t line, size_t columns)
{
    fputs(pl_table_starts_block(table, line) ? "<tr class=\"block\">" : "<tr>", out);
    for (size_t column = 0, span = 0; column < columns; column += span) {
        const char *text = pl_table_text(table, line, column);
        const size_t run = pl_table_cell(table, line, column)->run;
        const bool head = line < table->heads || column < table->stubs;
        const bool linked = run > 0 && run <= PL_PAGE_RUNS && !table->left_aligned;
        span = pl_table_span(table, line, column, columns);
        if (line + 1 < table->heads && text[0] != '\0') {
            fprintf(out, "<th class=\"group\" colspan=\"%zu\">", span);
        } else if (span > 1) {
            fprintf(out, "<th colspan=\"%zu\">", span);
        } else {
            fputs(column < table->stubs ? "<th class=\"stub\">" : head ? "<th>" : "<td>", out);
        }
        if (linked) {
            fprintf(out, "<a href=\"#run-%zu\">", run);
        }
        pl_html_rich(out, text);
        fprintf(out, "%s%s", linked ? "</a>" : "", head ? "</th>" : "</td>");
    }
    fputs("</tr>\n", out);
}

static void write_table(FILE *out, const struct pl_table *table)
{
    const size_t columns = pl_least(table->columns, PL_PAGE_RUNS);
    const size_t lines = pl_least(table->lines, table->heads + PL_PAGE_CELLS / columns);
    fputs("<h2 id=\"table\">Table</h2>\n", out);
    struct pl_phrase caption = table->caption;
    if (table->lines > ROWS_AT_A_GLANCE && !table->left_aligned) { /* it will scroll */
        pl_phrase_add(&caption, " (%zu rows)", table->lines - table->heads);
    }
    write_element(out, "<p>", caption.text, "</p>");
    fprintf(out, "<div class=\"frame\"><table%s>\n<thead>\n",
            table->left_aligned ? " class=\"left\"" : "");
    for (size_t line = 0; line < lines; line++) {
        fputs(line == table->heads ? "</thead>\n<tbody>\n" : "", out);
        write_line(out, table, line, columns);
    }
    fputs("</tbody>\n</table></div>\n", out);
    for (size_t i = 0; i < table->notes.count; i++) {
        write_element(out, "<p class=\"soft note\">", table->notes.lines[i].text, "</p>");
    }
    if (lines < table->lines || columns < table->columns) {
        fprintf(out,
                "<p class=\"soft\">These are the first %zu of %zu rows and %zu of %zu columns; "
                "table.tex and results.csv have all.</p>\n",
                lines - table->heads, table->lines - table->heads, columns - table->stubs,
                table->columns - table->stubs);
    }
}

/* As an image, a picture can run no script, and its ids clash with no other's. */
static void write_figure(FILE *out, const char *folder, const struct pl_plot *plot)
{
    char name[PL_PLOT_NAME_SIZE + sizeof ".svg"];
    snprintf(name, sizeof name, "%s.svg", plot->name);
    struct pl_error ignored;
    size_t size = 0;
    char *picture = pl_file_read(folder, name, &size, &ignored);
    fputs("<figure>", out);
    if (picture != NULL) {
        fputs("<img alt=\"", out);
        pl_html_text(out, pl_phrase_plain(plot->caption.text).text);
        fputs("\" src=\"data:image/svg+xml;base64,", out);
        pl_html_base64(out, picture, size);
        fputs("\">", out);
    }
    fputs("<figcaption>", out);
    pl_html_rich(out, plot->caption.text);
    fprintf(out, " %s<code>plots/%s.gp</code></figcaption></figure>\n",
            picture != NULL ? "" : "Not drawn: ", plot->name);
    free(picture);
}

static void write_plots(FILE *out, const struct pl_page *page)
{
    const struct pl_view *view = page->view;
    fputs("<h2 id=\"plots\">Plots</h2>\n", out);
    if (page->plots->notes[0] != '\0') {
        write_element(out, "<p class=\"soft\">", page->plots->notes, "</p>");
    } else if (page->plots->first == NULL) {
        fputs("<p class=\"soft\">There is nothing to plot.</p>\n", out);
    }
    fputs("<div class=\"plots\">\n", out);
    size_t run = 0;
    for (const struct pl_plot *plot = page->plots->first; plot != NULL; plot = plot->next) {
        if (plot->run != run) {
            run = plot->run;
            fprintf(out, "</div>\n<h3 id=\"plots-%zu\"><a href=\"#run-%zu\">Run %zu</a>: ", run,
                    run, run);
            pl_html_rich(out, pl_describe(view, pl_list_names(&view->naming), run - 1).text);
            fputs("</h3>\n<div class=\"plots small\">\n", out);
        }
        write_figure(out, page->plots_folder, plot);
    }
    fputs("</div>\n", out);
}

static void write_settings(FILE *out, const struct pl_view *view)
{
    const struct pl_results *results = view->results;
    const struct pl_overview *overview = pl_results_overview(results);
    const struct pl_names keys = pl_results_keys(results);
    fputs("<h2 id=\"settings\">Settings of all runs</h2>\n<dl>", out);
    for (size_t i = 0; i < keys.count; i++) {
        if (!pl_list_has(&view->varying, keys.names[i])) {
            pl_html_term(out, keys.names[i], pl_results_cell(results, 0, keys.names[i]));
        }
    }
    fputs("</dl>\n<h2 id=\"provenance\">Provenance</h2>\n<dl>", out);
    pl_html_term(out, "command", overview->command);
    for (size_t i = 0; i < overview->provenance_names.count; i++) {
        pl_html_term(out, overview->provenance_names.names[i],
                     overview->provenance_values.names[i]);
    }
    fputs("</dl>\n", out);
}

void pl_page_write(FILE *out, const struct pl_page *page)
{
    write_header(out, page);
    write_table(out, page->table);
    write_plots(out, page);
    pl_page_runs(out, page);
    write_settings(out, page->view);
    fprintf(out, "<script>\n%s</script>\n</body>\n</html>\n", pl_page_script);
}
