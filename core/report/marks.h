/* What stands in a result's place or beside it, in tables and plots alike, and the notes on it. */
#ifndef PINTLAB_REPORT_MARKS_H
#define PINTLAB_REPORT_MARKS_H

#include "report/text.h"
#include "report/view.h"

enum pl_mark {
    PL_MARK_NONE,
    PL_MARK_DNC,
    PL_MARK_DIVERGED,
    PL_MARK_UNCONVERGED,
    PL_MARK_FAILED,
    PL_MARK_PENDING,
    PL_MARK_COUNT
};

bool pl_status_is(const struct pl_results *results, size_t run, const char *status);

/* Whether a column is known before a run: a key, or derived from keys alone. */
bool pl_is_input(const struct pl_view *view, const char *column);

enum pl_mark pl_mark_of(const struct pl_view *view, size_t run, const char *column);

/* The word that takes the place of a result, such as "DNC"; or NULL. */
const char *pl_mark_word(enum pl_mark mark);

/* The marks and caveats that a table or plot has shown, and so must explain. Starts zeroed. */
struct pl_footnotes {
    unsigned marks, caveats; /* bit i for the value i of the enum */
};

/* Appends the signs that follow a result: one for each of the run's caveats, and the mark's. */
void pl_phrase_signs(struct pl_phrase *phrase, const struct pl_view *view, size_t run,
                     enum pl_mark mark, struct pl_footnotes *footnotes);

enum { PL_MAX_NOTES = 16 };
struct pl_notes {
    size_t count;
    struct pl_phrase lines[PL_MAX_NOTES];
};
struct pl_notes pl_notes_of(struct pl_footnotes footnotes);

#endif
