#include "report/report.h"

#include "base/memory.h"
#include "report/csv.h"
#include "report/table.h"
#include "store/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define LOCK_NAME ".report.lock"
#define CSV_NAME "results.csv"
#define LATEX_NAME "table.tex"
#define PAGE_NAME "report.html"

/* Waits for other reports on the folder, and returns a descriptor to close, or -1. Without locks
 * it goes on: each file is still written whole. */
static int take_turn(const char *folder)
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

static bool write_all(const struct pl_results *results, const struct pl_report_options *options,
                      struct pl_report *report, struct pl_error *error)
{
    struct pl_layout layout;
    struct pl_table table = {0};
    const bool ok =
        pl_layout_make(results, &layout, error) && pl_table_make(&layout, &table, error) &&
        (report->table = pl_table_terminal(&table, options->width, error)) != NULL &&
        write_csv(results, error) && write_latex(pl_results_folder(results), &table, error);
    pl_table_free(&table);
    pl_layout_free(&layout);
    return ok;
}

bool pl_report_write(const char *folder, const struct pl_report_options *options,
                     struct pl_report *report, struct pl_error *error)
{
    *report = (struct pl_report){0};
    const int lock = take_turn(folder);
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
    static const char *const names[] = {CSV_NAME, LATEX_NAME, PAGE_NAME};
    bool ok = true;
    for (size_t i = 0; ok && i < PL_COUNT(names); i++) {
        char *path = pl_format(error, "%s/%s", folder, names[i]);
        ok = path != NULL && (unlink(path) == 0 || errno == ENOENT ||
                              PL_FAIL(error, "cannot remove %s: %s", path, strerror(errno)));
        free(path);
    }
    return ok;
}
