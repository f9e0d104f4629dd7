#include "store/numbers.h"

#include "base/memory.h"
#include "store/files/file.h"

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

bool pl_numbers_read(const char *folder, const char *name, size_t columns,
                     struct pl_numbers *numbers, struct pl_error *error)
{
    *numbers = (struct pl_numbers){.columns = columns};
    if (!pl_file_exists(folder, name)) {
        return true;
    }
    char *text = pl_file_read(folder, name, NULL, error);
    const bool ok = text != NULL && parse(text, numbers, error);
    if (text != NULL && !ok) {
        pl_error_prefix(error, "cannot read '%s/%s': ", folder, name);
        free(numbers->values);
        *numbers = (struct pl_numbers){.columns = columns};
    }
    free(text);
    return ok;
}
