/* Reading history.csv and modes.csv. */
#ifndef PINTLAB_STORE_NUMBERS_H
#define PINTLAB_STORE_NUMBERS_H

#include "store/results.h"

/* From a run's folder. Columns that a later release adds on the right are ignored. */
bool pl_numbers_read(const char *folder, const char *name, size_t columns,
                     struct pl_numbers *numbers, struct pl_error *error);

#endif
