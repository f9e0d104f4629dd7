/* Text on its way into a report.
 *
 * Headings and cells are rich text: valid UTF-8 without control characters, in which formulas
 * stand between two marks. A formula is the report's own, in a little of TeX's notation:
 * letters, digits, `^{...}`, `_x` and the sign ×. Users' text never holds a mark. */
#ifndef PINTLAB_REPORT_TEXT_H
#define PINTLAB_REPORT_TEXT_H

#include "base/buffer.h"
#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

#define PL_MATH "\001"
#define PL_MATH_END "\002"
#define PL_TIMES "×"

enum { PL_REPLACEMENT = 0xFFFD };

/* Reads a character and moves past it. A byte that is not UTF-8 reads as PL_REPLACEMENT. */
uint32_t pl_utf8_next(const char **text);
void pl_utf8_put(FILE *out, uint32_t code);

/* The same, but line breaks and tabs read as spaces, and other controls as PL_REPLACEMENT. */
uint32_t pl_printable_next(const char **text);

/* A short piece of rich text. What does not fit is left out, and an ellipsis says so. */
enum { PL_PHRASE_SIZE = 512 };
struct pl_phrase {
    char text[PL_PHRASE_SIZE];
};

/* Appends the report's own words, or other phrases. */
void pl_phrase_add(struct pl_phrase *phrase, const char *format, ...) PL_PRINTF(2, 3);
/* Appends a user's text, cut to `limit` characters. */
void pl_phrase_quote(struct pl_phrase *phrase, const char *text, size_t limit);

/* Rich text as plain text, with 2^6 and 1e-10 for its formulas; and the columns that takes. */
struct pl_phrase pl_phrase_plain(const char *rich);
size_t pl_phrase_width(const char *rich);

/* Turns spaces into line breaks, but none in a formula or beside "=". Returns the number of lines,
 * which is 0 for no text. */
size_t pl_phrase_wrap(struct pl_phrase *phrase, size_t width);

#endif
