#include "report/report.h"

#include "base/memory.h"
#include "report/csv.h"
#include "report/page.h"
#include "report/paths.h"
#include "report/plot.h"
#include "store/file.h"
#include "store/layout.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#define LOCK_NAME ".report.lock"
#define CSV_NAME "results.csv"
#define LATEX_NAME "table.tex"
#define PAGE_NAME "report.html"

/* Waits for other reports on the folder, and returns a descriptor to close, or -1. Without locks
 * it goes on: each file is still written whole. */
static int lock_folder(const char *folder)
{
    struct pl_error ignored;
    char *path = pl_format(&ignored, "%s/" LOCK_NAME, folder);
    const int lock = path == NULL ? -1 : open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    free(path);
    if (lock >= 0) {
        (void)flock(lock, LOCK_EX);
    }
    return lock;
}

static bool write_csv(const struct pl_results *results, struct pl_error *error)
{
    struct pl_file file;
    if (!pl_file_begin(&file, pl_results_folder(results), CSV_NAME, error)) {
        return false;
    }
    pl_csv_write(file.stream, results);
    return pl_file_commit(&file, error);
}

static bool write_latex(const char *folder, const struct pl_table *table, struct pl_error *error)
{
    struct pl_file file = {0};
    const bool ok = pl_file_begin(&file, folder, LATEX_NAME, error) &&
                    pl_table_latex(file.stream, table, error) && pl_file_commit(&file, error);
    pl_file_abandon(&file);
    return ok;
}

static bool write_page(const char *folder, const struct pl_page *page, struct pl_error *error)
{
    struct pl_file file;
    if (!pl_file_begin(&file, folder, PAGE_NAME, error)) {
        return false;
    }
    pl_page_write(file.stream, page);
    return pl_file_commit(&file, error);
}

static bool write_plots_and_page(const struct pl_view *view, const struct pl_table *table,
                                 const struct pl_report_options *options, char *warnings,
                                 struct pl_error *error)
{
    const char *folder = pl_results_folder(view->results), *named = getenv("PINTLAB_GNUPLOT");
    const char *gnuplot = named != NULL ? named : "gnuplot";
    char *plots_folder = pl_format(error, "%s/" PL_PLOTS_FOLDER, folder);
    struct pl_plots plots = {0};
    pl_plots_choose(&plots, view, (struct pl_names){options->run_count, options->runs}, warnings);
    bool ok = plots_folder != NULL && pl_plot_files_update(plots_folder, &plots, warnings, error);
    if (ok && !options->no_plots && gnuplot[0] != '\0') {
        pl_gnuplot_draw(gnuplot, plots_folder, &plots, warnings);
    }
    ok = ok &&
         write_page(folder, &(struct pl_page){view, table, &plots, plots_folder, warnings}, error);
    pl_plots_free(&plots);
    free(plots_folder);
    return ok;
}

static bool write_all(const struct pl_results *results, const struct pl_report_options *options,
                      struct pl_report *report, struct pl_error *error)
{
    for (size_t i = 0, run = 0; i < options->run_count; i++) {
        if (!pl_find_run(results, options->runs[i], &run, error)) {
            report->bad_input = true;
            return false;
        }
    }
    struct pl_view view;
    struct pl_table table = {0};
    const bool ok = pl_view_make(results, &view, error) && pl_table_make(&view, &table, error) &&
                    (report->table = pl_table_terminal(&table, options->width, error)) != NULL &&
                    write_csv(results, error) &&
                    write_latex(pl_results_folder(results), &table, error) &&
                    write_plots_and_page(&view, &table, options, report->warnings, error);
    pl_table_free(&table);
    pl_view_free(&view);
    return ok;
}

bool pl_report_write(const char *folder, const struct pl_report_options *options,
                     struct pl_report *report, struct pl_error *error)
{
    *report = (struct pl_report){0};
    const int lock = pl_file_exists(folder, PL_MANIFEST_FILE) ? lock_folder(folder) : -1;
    struct pl_results *results = pl_results_open(folder, error);
    report->bad_input = results == NULL;
    const bool ok =
        results != NULL && (options->csv_only ? write_csv(results, error)
                                              : write_all(results, options, report, error));
    pl_results_close(results);
    if (lock >= 0) {
        close(lock);
    }
    return ok;
}

bool pl_report_remove(const char *folder, struct pl_error *error)
{
    char *plots = pl_format(error, "%s/" PL_PLOTS_FOLDER, folder);
    const bool ok = plots != NULL && pl_report_unlink(folder, CSV_NAME, error) &&
                    pl_report_unlink(folder, LATEX_NAME, error) &&
                    pl_report_unlink(folder, PAGE_NAME, error) &&
                    pl_plot_files_update(plots, &(struct pl_plots){0}, NULL, error);
    free(plots);
    return ok;
}
