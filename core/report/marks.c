#include "report/marks.h"

#include "base/memory.h"
#include "diagnosis/caveats.h"

#include <string.h>

static const struct {
    const char *word, *note;
} marks[PL_MARK_COUNT] = {
    [PL_MARK_DNC] = {"DNC", "DNC: did not converge within max_iterations."},
    [PL_MARK_DIVERGED] = {"DIV", "DIV: diverged."},
    [PL_MARK_UNCONVERGED] = {NULL, "* The run did not converge."},
    [PL_MARK_FAILED] = {"failed", "failed: the run's message gives the cause."},
    [PL_MARK_PENDING] = {"pending", "pending: not run yet."},
};

static const char *const caveat_signs[] = {"†", "‡", "§", "¶"};
_Static_assert(PL_COUNT(caveat_signs) == PL_CAVEAT_COUNT, "each caveat needs a sign");

bool pl_status_is(const struct pl_results *results, size_t run, const char *status)
{
    return strcmp(pl_results_cell(results, run, "status"), status) == 0;
}

bool pl_is_input(const struct pl_view *view, const char *column)
{
    return pl_names_have(pl_results_keys(view->results), column) ||
           pl_list_has(&view->inputs, column);
}

enum pl_mark pl_mark_of(const struct pl_view *view, size_t run, const char *column)
{
    /* These hold whatever became of the solve. */
    static const char *const unaffected[] = {
        "bound",         "exact_norm",   "lfa",   "coarse_nonzeros", "operator_complexity",
        "setup_seconds", "probe_sweeps", "caveat"};
    const struct pl_results *results = view->results;
    if (strcmp(column, "status") == 0 || strcmp(column, "message") == 0 ||
        pl_is_input(view, column)) {
        return PL_MARK_NONE;
    }
    if (!pl_results_done(results, run)) {
        return PL_MARK_PENDING;
    }
    if (pl_status_is(results, run, "failed")) {
        return PL_MARK_FAILED;
    }
    if (strcmp(column, "predicted_iterations") == 0 && pl_status_is(results, run, "analyzed")) {
        const bool predicted = pl_results_cell(results, run, "bound")[0] != '\0';
        return predicted && pl_results_cell(results, run, column)[0] == '\0' ? PL_MARK_DNC
                                                                             : PL_MARK_NONE;
    }
    const bool diverged = pl_status_is(results, run, "diverged");
    if ((!diverged && !pl_status_is(results, run, "max-iterations")) ||
        pl_names_have((struct pl_names){PL_COUNT(unaffected), unaffected}, column)) {
        return PL_MARK_NONE;
    }
    if (strcmp(column, "iterations") == 0) {
        return diverged ? PL_MARK_DIVERGED : PL_MARK_DNC;
    }
    return PL_MARK_UNCONVERGED;
}

const char *pl_mark_word(enum pl_mark mark)
{
    return marks[mark].word;
}

void pl_phrase_signs(struct pl_phrase *phrase, const struct pl_view *view, size_t run,
                     enum pl_mark mark, struct pl_footnotes *footnotes)
{
    const char *cell = pl_results_cell(view->results, run, "caveat");
    footnotes->marks |= 1U << mark;
    pl_phrase_add(phrase, "%s", mark == PL_MARK_UNCONVERGED ? "*" : "");
    for (enum pl_caveat caveat = 0; caveat < PL_CAVEAT_COUNT; caveat++) {
        if (pl_caveat_listed(cell, caveat)) {
            footnotes->caveats |= 1U << caveat;
            pl_phrase_add(phrase, "%s", caveat_signs[caveat]);
        }
    }
}

struct pl_notes pl_notes_of(struct pl_footnotes footnotes)
{
    struct pl_notes notes = {0};
    for (enum pl_mark mark = PL_MARK_NONE + 1; mark < PL_MARK_COUNT; mark++) {
        if ((footnotes.marks >> mark & 1) != 0) {
            pl_phrase_add(&notes.lines[notes.count++], "%s", marks[mark].note);
        }
    }
    for (enum pl_caveat caveat = 0; caveat < PL_CAVEAT_COUNT; caveat++) {
        if ((footnotes.caveats >> caveat & 1) != 0) {
            pl_phrase_add(&notes.lines[notes.count++], "%s %s: %s.", caveat_signs[caveat],
                          pl_caveat_name(caveat), pl_caveat_explanation(caveat));
        }
    }
    return notes;
}
