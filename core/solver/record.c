#include "solver/record.h"

#include <math.h>
#include <stdio.h>

void pl_record_set_status(struct pl_record *record, enum pl_status status)
{
    snprintf(record->cells[PL_COLUMN_STATUS], PL_CELL_SIZE, "%s", pl_status_names[status]);
}

void pl_record_set(struct pl_record *record, enum pl_column column, double value)
{
    char *cell = record->cells[column];
    if (isnan(value)) {
        cell[0] = '\0';
    } else if (pl_columns[column].kind == PL_CELL_TIMED) {
        snprintf(cell, PL_CELL_SIZE, "%.9g", value);
    } else {
        snprintf(cell, PL_CELL_SIZE, "%.17g", value);
    }
}

void pl_record_set_magnitude(struct pl_record *record, enum pl_column column, double value)
{
    pl_record_set(record, column, isnan(value) ? INFINITY : value);
}

const char *pl_record_text(const struct pl_record *record, enum pl_column column)
{
    return column == PL_COLUMN_MESSAGE ? record->message : record->cells[column];
}
