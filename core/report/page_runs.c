/* The page's list of runs: a line for each, which opens to its details. */
#include "report/page.h"

#include "diagnosis/caveats.h"
#include "report/html.h"
#include "report/plot/script.h"
#include "report/value.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SPARK_POINTS = 24, SPARK_SIZE = 99 };

/* A sparkline of the residual's logarithm, with axes scaled to this run alone. */
static void write_spark(FILE *out, const struct pl_results *results, size_t run)
{
    struct pl_numbers history;
    struct pl_error ignored;
    if (!pl_results_done(results, run) || !pl_results_history(results, run, &history, &ignored)) {
        return;
    }
    const size_t taken = pl_least(history.rows, SPARK_POINTS);
    double logs[SPARK_POINTS];
    struct pl_extent range = {0};
    for (size_t i = 0; i < taken; i++) {
        logs[i] = log10(history.values[pl_spread(i, taken, history.rows) * history.columns + 1]);
        pl_extent_add(&range, logs[i]);
    }
    free(history.values);
    if (taken < 2) {
        return;
    }
    fprintf(out, "<svg viewBox=\"0 0 %d %d\" preserveAspectRatio=\"none\"><polyline points=\"",
            SPARK_SIZE, SPARK_SIZE);
    for (size_t i = 0; i < taken; i++) {
        const double depth = (range.most - logs[i]) / fmax(range.most - range.least, 1);
        fprintf(out, "%zu,%.0f ", SPARK_SIZE * i / (taken - 1),
                SPARK_SIZE * fmin(fmax(depth, 0), 1));
    }
    fputs("\"/></svg>", out);
}

/* A run's line in the list, with the words that the filter searches. */
static void write_summary(FILE *out, const struct pl_view *view, size_t run)
{
    const struct pl_results *results = view->results;
    const char *status = pl_results_cell(results, run, "status");
    const bool has_cycles = strcmp(pl_results_cell(results, run, "levels"), "1") != 0;
    const char *iterations = has_cycles ? pl_results_cell(results, run, view->iterations) : "";
    struct pl_list words = view->naming;
    pl_list_add(&words, "run");
    pl_list_add(&words, "status");
    pl_list_add(&words, "caveat");
    fprintf(out, "<details id=\"run-%zu\" data-words=\"", run + 1);
    for (size_t i = 0; i < words.count; i++) {
        pl_html_text(out, words.names[i]);
        putc('=', out);
        pl_html_text(out, pl_results_heading(results, run, words.names[i]));
        putc(' ', out);
    }
    fprintf(out, "\"><summary><span class=\"soft\">%zu</span><span>", run + 1);
    const struct pl_list *keys = pl_view_is_single(view) ? &view->naming : &view->keys;
    pl_html_rich(out, pl_describe(view, pl_list_names(keys), run).text);
    fputs("</span><span class=\"", out);
    pl_html_text(out, status);
    fputs("\">", out);
    pl_html_text(out, status);
    fputs(" <span class=\"caveat\">", out);
    pl_html_text(out, pl_results_cell(results, run, "caveat"));
    fputs("</span></span><span>", out);
    pl_html_text(out, iterations);
    fputs(iterations[0] == '\0' ? "" : strtod(iterations, NULL) == 1 ? " cycle" : " cycles", out);
    fputs("</span><span>", out);
    write_spark(out, results, run);
    fputs("</span></summary>", out);
}

static void write_run(FILE *out, const struct pl_view *view, size_t run, bool plotted)
{
    const struct pl_results *results = view->results;
    const struct pl_names columns = pl_results_columns(results);
    const struct pl_messages messages = pl_results_messages(results, run);
    write_summary(out, view, run);
    for (size_t i = 0; i < messages.count; i++) {
        const struct pl_message message = pl_messages_at(&messages, i);
        fputs("<p class=\"warning\">", out);
        pl_html_text(out, message.text);
        fputs(*message.cure != '\0' ? " " : "", out);
        pl_html_text(out, message.cure);
        fputs("</p>", out);
    }
    for (enum pl_caveat caveat = 0; caveat < PL_CAVEAT_COUNT; caveat++) {
        if (pl_caveat_listed(pl_results_cell(results, run, "caveat"), caveat)) {
            fprintf(out, "<p class=\"caveat\">%s: %s.</p>", pl_caveat_name(caveat),
                    pl_caveat_explanation(caveat));
        }
    }
    fputs("<dl>", out);
    for (size_t i = 0; i < columns.count; i++) {
        const char *name = columns.names[i], *text = pl_results_cell(results, run, name);
        if (i == 0 || pl_list_has(&view->varying, name)) {
            pl_html_term(out, name, text);
        } else if (strcmp(name, "message") != 0 && text[0] != '\0' &&
                   !pl_names_have(pl_results_keys(results), name)) {
            struct pl_phrase number = {""};
            pl_phrase_result(&number, view, run, name);
            pl_html_term(out, name, pl_phrase_plain(number.text).text);
        }
    }
    fputs("</dl>", out);
    if (plotted) {
        fprintf(out, "<p><a href=\"#plots-%zu\">Its plots</a></p>", run + 1);
    }
    fputs("</details>\n", out);
}

void pl_page_runs(FILE *out, const struct pl_page *page)
{
    const struct pl_results *results = page->view->results;
    const size_t count = pl_results_count(results);
    const struct pl_plot *plot = page->plots->first; /* they come in the order of their runs */
    size_t listed = 0, failed = 0;
    fputs("<h2 id=\"runs\">Runs</h2>\n<input id=\"filter\" type=\"search\" aria-label=\"Filter\" "
          "placeholder=\"Filter, such as: nx=256 diverged\" hidden>"
          "<span id=\"found\" class=\"soft\"></span>\n<div id=\"list\">\n",
          out);
    for (size_t run = 0; run < count; run++) {
        while (plot != NULL && plot->run <= run) {
            plot = plot->next;
        }
        const bool plotted = plot != NULL && plot->run == run + 1;
        if (run < PL_PAGE_RUNS || plotted ||
            (pl_status_is(results, run, "failed") && ++failed <= PL_PAGE_RUNS)) {
            write_run(out, page->view, run, plotted);
            listed++;
        }
    }
    fputs("</div>\n", out);
    if (listed < count) {
        fprintf(out,
                "<p class=\"soft\">These are %zu of %zu runs: the first %d, and later ones that "
                "failed or have plots. results.csv has all that are done.</p>\n",
                listed, count, PL_PAGE_RUNS);
    }
}
