#include "solver/record.h"

#include <math.h>
#include <stdio.h>

void pl_record_set_status(struct pl_record *record, enum pl_status status)
{
    struct pl_number_text *cell = &record->cells[PL_COLUMN_STATUS];
    snprintf(cell->text, sizeof cell->text, "%s", pl_status_names[status]);
}

void pl_record_set(struct pl_record *record, enum pl_column column, double value)
{
    if (pl_columns[column].kind == PL_CELL_TIMED) {
        value = round(value * 1e9) / 1e9; /* the clock counts nanoseconds */
    }
    record->cells[column] = isnan(value) ? (struct pl_number_text){""} : pl_number_format(value);
}

void pl_record_set_magnitude(struct pl_record *record, enum pl_column column, double value)
{
    pl_record_set(record, column, isnan(value) ? INFINITY : value);
}

const char *pl_record_text(const struct pl_record *record, enum pl_column column)
{
    return column == PL_COLUMN_MESSAGE  ? record->messages.joined
           : column == PL_COLUMN_CAVEAT ? record->caveats.text
                                        : record->cells[column].text;
}
