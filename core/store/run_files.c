/* Reading the files of a row's run. */
#include "store/results.h"

#include "store/files/file.h"
#include "store/layout.h"
#include "store/numbers.h"

#include <stdlib.h>

static bool read_numbers(const struct pl_results *results, size_t row, const char *name,
                         size_t columns, struct pl_numbers *numbers, struct pl_error *error)
{
    *numbers = (struct pl_numbers){.columns = columns};
    char *folder = pl_results_run_folder(results, row, error);
    const bool ok = folder != NULL && pl_numbers_read(folder, name, columns, numbers, error);
    free(folder);
    return ok;
}

bool pl_results_history(const struct pl_results *results, size_t row, struct pl_numbers *history,
                        struct pl_error *error)
{
    return read_numbers(results, row, PL_HISTORY_FILE, 2, history, error);
}

bool pl_results_modes(const struct pl_results *results, size_t row, struct pl_numbers *modes,
                      struct pl_error *error)
{
    const char *ny = pl_results_cell(results, row, "ny");
    const size_t columns = ny[0] != '\0' ? PL_MODES_PLANE_COLUMNS : PL_MODES_COLUMNS;
    return read_numbers(results, row, PL_MODES_FILE, columns, modes, error);
}

bool pl_results_rows(const struct pl_results *results, size_t row, struct pl_numbers *rows,
                     struct pl_error *error)
{
    const bool is_plane = pl_results_cell(results, row, "ny")[0] != '\0';
    return read_numbers(results, row, PL_ROWS_FILE,
                        is_plane ? PL_ROWS_PLANE_COLUMNS : PL_ROWS_COLUMNS, rows, error);
}

bool pl_results_solution(const struct pl_results *results, size_t row, size_t limit,
                         struct pl_solution_sample *sample, struct pl_error *error)
{
    *sample = (struct pl_solution_sample){0};
    char *folder = pl_results_run_folder(results, row, error);
    const bool ok = folder != NULL && (limit == 0 || !pl_file_exists(folder, PL_SOLUTION_FILE) ||
                                       pl_npy_read(folder, limit, sample, error));
    free(folder);
    return ok;
}
