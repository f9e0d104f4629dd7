/* The keys and results in a record that has been read. */
#include "store/record.h"

#include "formula/expression.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *pl_record_key_text(const struct pl_lines *record, const char *name)
{
    for (size_t i = 0; i < record->count; i++) {
        const struct pl_line *line = &record->lines[i];
        if (strcmp(line->tag, "key") == 0 && strcmp(pl_names_at(line->fields, 0), name) == 0) {
            return pl_names_at(line->fields, 1);
        }
    }
    return "";
}

/* The number in a text, or a list's first number. NaN if there is none. */
static double number_in(const char *text)
{
    char *end = NULL;
    text += *text == '[';
    const double value = strtod(text, &end);
    return end != text ? value : NAN;
}

double pl_record_key(const struct pl_lines *record, const char *name)
{
    return number_in(pl_record_key_text(record, name));
}

double pl_record_result(const struct pl_lines *record, enum pl_column column)
{
    return number_in(pl_lines_text(record, pl_columns[column].name));
}

bool pl_record_has_status(const struct pl_lines *record, enum pl_status status)
{
    return strcmp(pl_lines_text(record, pl_columns[PL_COLUMN_STATUS].name),
                  pl_status_names[status]) == 0;
}

/* The largest modulus of a formula in the variable `name` on [from, to), by sampling. NaN if there
 * is no formula. */
static double largest_value(const char *formula, const char *name, double from, double to)
{
    enum { SAMPLES = 256 };
    struct pl_error ignored;
    struct pl_expression *expression = pl_expression_create(formula, &name, 1, &ignored);
    double largest = NAN;
    for (size_t j = 0; expression != NULL && j < SAMPLES; j++) {
        const double at = from + (to - from) * (double)j / SAMPLES;
        largest = fmax(largest, fabs(pl_expression_evaluate(expression, &at)));
    }
    pl_expression_destroy(expression);
    return largest;
}

double pl_record_data_size(const struct pl_lines *record)
{
    const double start = pl_record_key(record, "start_time");
    return fmax(largest_value(pl_record_key_text(record, "initial"), "x", -1, 1),
                largest_value(pl_record_key_text(record, "inflow"), "t", isnan(start) ? 0 : start,
                              pl_record_key(record, "final_time")));
}
