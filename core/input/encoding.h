/* From the bytes that an editor saved to UTF-8. */
#ifndef PINTLAB_INPUT_ENCODING_H
#define PINTLAB_INPUT_ENCODING_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

/* Reads UTF-8, UTF-16 and UTF-32, with or without a byte order mark, and takes anything else for
 * Windows-1252. Every line of the result ends in a line feed alone. Released with free(). */
char *pl_decode(const char *bytes, size_t size, struct pl_error *error);

/* The length of the UTF-8 character in the first `size` >= 1 bytes of `text`; 0 if it is none. */
size_t pl_utf8_character(const char *text, size_t size, uint32_t *code);

#endif
