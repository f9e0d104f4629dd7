/* results.csv: RFC 4180, one row for each run that is done. */
#ifndef PINTLAB_REPORT_CSV_H
#define PINTLAB_REPORT_CSV_H

#include "store/results.h"

#include <stdio.h>

/* Puts an apostrophe before text that a spreadsheet would take for a formula. */
void pl_csv_cell(FILE *out, const char *text);

void pl_csv_write(FILE *out, const struct pl_results *results);

#endif
