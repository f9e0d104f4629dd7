/* Columns that a report computes: those of `derived`, and observed orders. */
#ifndef PINTLAB_REPORT_DERIVED_H
#define PINTLAB_REPORT_DERIVED_H

#include "report/view.h"

/* A formula's value in each run, released with free(). NaN where a column of it has none. */
double *pl_formula_values(const struct pl_results *results, const struct pl_column_formula *formula,
                          struct pl_error *error);

/* These add columns to the view's results. Orders need the table's rows. */
bool pl_derive_columns(struct pl_results *results, struct pl_view *view, struct pl_error *error);
bool pl_derive_orders(struct pl_results *results, const struct pl_view *view,
                      struct pl_error *error);

#endif
