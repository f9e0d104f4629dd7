/* A folder of its own for each test. */
#ifndef PINTLAB_TESTS_STORE_SCRATCH_H
#define PINTLAB_TESTS_STORE_SCRATCH_H

#include "support/support.h"

/* Makes each of the tests start in an empty working folder. */
void scratch_use(TCase *tests);

/* Writes a file, and makes the folder for it. */
void scratch_write(const char *folder, const char *name, const char *bytes, size_t size);
void scratch_write_text(const char *folder, const char *name, const char *text);

#endif
