/* Reading history.csv and modes.csv. Columns that a later release adds on the right are ignored. */
#include "store/results.h"

#include "base/memory.h"
#include "store/file.h"
#include "store/layout.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool parse_row(const char *text, size_t columns, double *values)
{
    for (size_t j = 0; j < columns; j++) {
        const size_t length = strcspn(text, ",\r\n");
        values[j] = NAN;
        if (length > 0) {
            char *end = NULL;
            values[j] = strtod(text, &end);
            if (end != text + length) {
                return false;
            }
        }
        if (j + 1 < columns && text[length] != ',') {
            return false;
        }
        text += length + 1;
    }
    return true;
}

static bool parse(const char *text, struct pl_numbers *numbers, struct pl_error *error)
{
    size_t lines = 0;
    for (const char *c = text; *c != '\0'; c++) {
        lines += *c == '\n';
    }
    numbers->values = pl_allocate(lines, numbers->columns * sizeof(double), error);
    if (numbers->values == NULL) {
        return false;
    }
    for (const char *end = strchr(text, '\n'); end != NULL && end[1] != '\0';
         end = strchr(end + 1, '\n')) {
        double *values = numbers->values + numbers->rows++ * numbers->columns;
        PL_REQUIRE(parse_row(end + 1, numbers->columns, values), error,
                   "line %zu is not a row of %zu numbers", numbers->rows + 1, numbers->columns);
    }
    return true;
}

static bool read_numbers(const struct pl_results *results, size_t row, const char *name,
                         size_t columns, struct pl_numbers *numbers, struct pl_error *error)
{
    *numbers = (struct pl_numbers){.columns = columns};
    char *folder = pl_results_run_folder(results, row, error);
    bool ok = folder != NULL;
    if (ok && pl_file_exists(folder, name)) {
        char *text = pl_file_read(folder, name, NULL, error);
        ok = text != NULL && parse(text, numbers, error);
        if (text != NULL && !ok) {
            pl_error_prefix(error, "cannot read '%s/%s': ", folder, name);
            free(numbers->values);
            *numbers = (struct pl_numbers){.columns = columns};
        }
        free(text);
    }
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
    return read_numbers(results, row, PL_MODES_FILE, PL_MODES_COLUMNS, modes, error);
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
