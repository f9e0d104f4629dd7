/* Numbers as text, with a decimal point whatever the caller's locale. */
#ifndef PINTLAB_BASE_NUMBER_H
#define PINTLAB_BASE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

/* A short text that reads back to the same bits: "0.4", "4096", "1e-10". */
struct pl_number_text {
    char text[32];
};
struct pl_number_text pl_number_format(double value);

/* Reads an unsigned decimal number at the start of `text`, rounded correctly: 48, .5, 1e3 or
 * Fortran's 5d-1. Returns its length, or 0 if there is none. */
size_t pl_number_scan(const char *text, double *value);

/* Whether all of `text` is such a number, perhaps with a sign. */
bool pl_number_parse(const char *text, double *value);

#endif
