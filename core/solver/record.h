/* The results of one run, as the cells of its row. All zero is the empty record. */
#ifndef PINTLAB_SOLVER_RECORD_H
#define PINTLAB_SOLVER_RECORD_H

#include "base/number.h"
#include "diagnosis/caveats.h"
#include "diagnosis/diagnosis.h"
#include "solver/columns.h"

struct pl_record {
    struct pl_messages messages;
    struct pl_caveats caveats;
    struct pl_number_text cells[PL_COLUMN_COUNT];
    struct pl_diagnosis diagnosis; /* what the messages say, for code to read */
};

void pl_record_set_status(struct pl_record *record, enum pl_status status);

/* NaN empties the cell: the column does not apply. */
void pl_record_set(struct pl_record *record, enum pl_column column, double value);

/* For the size of an error or a residual. NaN becomes infinite, which nobody takes for small. */
void pl_record_set_magnitude(struct pl_record *record, enum pl_column column, double value);

const char *pl_record_text(const struct pl_record *record, enum pl_column column);

#endif
