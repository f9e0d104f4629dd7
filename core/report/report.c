#include "report/report.h"

#include "base/memory.h"
#include "report/csv.h"
#include "report/page.h"
#include "report/paths.h"
#include "report/plot/plot.h"
#include "store/files/file.h"
#include "store/files/owner.h"
#include "store/join.h"
#include "store/store.h"
#include "store/stored_spec.h"

#include <stdlib.h>

#define CSV_NAME "results.csv"
#define LATEX_NAME "table.tex"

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
    if (!pl_file_begin(&file, folder, PL_PAGE_FILE, error)) {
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
    pl_plots_choose(&plots, view, options->runs, warnings);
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

static bool write_all(const struct pl_view *view, const struct pl_report_options *options,
                      struct pl_report *report, struct pl_error *error)
{
    for (size_t i = 0, run = 0; i < options->runs.count; i++) {
        if (!pl_find_run(view->results, options->runs.names[i], &run, error)) {
            report->bad_input = true;
            return false;
        }
    }
    struct pl_table table;
    const bool ok = pl_table_make(view, &table, error) &&
                    (report->table = pl_table_terminal(&table, options->width, error)) != NULL &&
                    write_csv(view->results, error) &&
                    write_latex(pl_results_folder(view->results), &table, error) &&
                    write_plots_and_page(view, &table, options, report->warnings, error);
    pl_table_free(&table);
    return ok;
}

static bool report_on(const char *folder, const struct pl_manifest *manifest,
                      const struct pl_report_spec *spec, const struct pl_report_options *options,
                      struct pl_report *report, struct pl_error *error)
{
    struct pl_results *results = pl_results_open(folder, manifest, error);
    struct pl_view view = {0};
    const bool ok =
        results != NULL && pl_view_make(results, spec, &view, error) &&
        (options->csv_only ? write_csv(results, error) : write_all(&view, options, report, error));
    pl_view_free(&view);
    pl_results_close(results);
    return ok;
}

bool pl_report_write(const char *folder, const struct pl_report_options *options,
                     struct pl_report *report, struct pl_error *error)
{
    const bool joining = options->sources.count > 0;
    const struct pl_names sources = joining ? options->sources : (struct pl_names){1, &folder};
    const int lock = pl_file_exists(folder, PL_MANIFEST_FILE) ? pl_turn_take(folder) : -1;
    struct pl_join join = {0};
    const struct pl_manifest *manifest =
        options->manifest != NULL ? options->manifest : &join.manifest;
    struct pl_stored_spec stored = {0};
    const bool found =
        options->manifest != NULL ||
        (joining || options->all ? pl_join_read(sources, folder, options->all, &join, error)
                                 : pl_manifest_read(folder, &join.manifest, error));
    const bool valid = found && pl_stored_spec_read(manifest, options->keys, &stored, error) &&
                       (!joining || pl_join_check(&join, folder, error));
    *report = (struct pl_report){.bad_input = !valid};
    const bool ok = valid && (!joining || pl_join_store(&join, folder, &stored.spec, error)) &&
                    (options->manifest == NULL ||
                     pl_store_begin(folder, -1, manifest, options->experiment, error)) &&
                    report_on(folder, manifest, &stored.spec, options, report, error);
    pl_stored_spec_free(&stored);
    pl_join_free(&join);
    pl_turn_end(folder, lock);
    return ok;
}

bool pl_report_remove(const char *folder, struct pl_error *error)
{
    char *plots = pl_format(error, "%s/" PL_PLOTS_FOLDER, folder);
    const bool ok = plots != NULL && pl_report_unlink(folder, CSV_NAME, error) &&
                    pl_report_unlink(folder, LATEX_NAME, error) &&
                    pl_report_unlink(folder, PL_PAGE_FILE, error) &&
                    pl_plot_files_update(plots, &(struct pl_plots){0}, NULL, error);
    free(plots);
    return ok;
}
