/* Keys' values and runs' results, written for a reader. */
#ifndef PINTLAB_REPORT_VALUE_H
#define PINTLAB_REPORT_VALUE_H

#include "report/text.h"
#include "store/results.h"

/* Whether all of the text is a decimal number. */
bool pl_is_number(const char *text);

/* A cell as a number; NaN where it is none. */
double pl_cell_number(const struct pl_results *results, size_t run, const char *column);

bool pl_status_is(const struct pl_results *results, size_t run, const char *status);

enum { PL_KEY_DIGITS = 4 }; /* the fewest that a computed value is rounded to */

/* How all the values of a key are written. */
struct pl_style {
    const char *key;
    bool numeric; /* each is a number, or empty */
    bool powers;  /* grid sizes that are all powers of two */
    int digits;   /* that tell the values apart */
};
bool pl_style_make(const struct pl_results *results, const char *key, struct pl_style *style,
                   struct pl_error *error);

/* These append to a phrase: a key's name; its value; and both as far as a reader needs them, such
 * as "m = 2", "F-relaxation" or "heun-u2". An unused key has an empty value and setting. */
void pl_phrase_key(struct pl_phrase *phrase, const char *key);
void pl_phrase_value(struct pl_phrase *phrase, const struct pl_style *style, const char *text);
void pl_phrase_setting(struct pl_phrase *phrase, const struct pl_style *style, const char *text);

/* What may stand in a table in a result's place, or beside it. */
enum pl_mark {
    PL_MARK_NONE,
    PL_MARK_DNC,
    PL_MARK_DIVERGED,
    PL_MARK_UNCONVERGED,
    PL_MARK_FAILED,
    PL_MARK_PENDING,
    PL_MARK_COUNT
};

/* The sentence that explains a mark. */
const char *pl_mark_note(enum pl_mark mark);

enum pl_mark pl_result_mark(const struct pl_results *results, size_t run, const char *column);

/* A result to three digits, or a whole one in full; and the same with its mark. */
void pl_phrase_number(struct pl_phrase *phrase, const char *text);
void pl_phrase_result(struct pl_phrase *phrase, enum pl_mark mark, const char *text);

#endif
