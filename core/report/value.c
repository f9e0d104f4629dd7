#include "report/value.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/order.h"
#include "report/groups.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { VALUE_CHARACTERS = 60, RESULT_DIGITS = 3, ALL_DIGITS = 17 };

bool pl_is_number(const char *text)
{
    double value = 0;
    return strpbrk(text, "dD") == NULL && pl_number_parse(text, &value);
}

static double number_or_nan(const char *text)
{
    return pl_is_number(text) ? strtod(text, NULL) : NAN;
}

double pl_cell_number(const struct pl_results *results, size_t run, const char *column)
{
    return number_or_nan(pl_results_cell(results, run, column));
}

bool pl_status_is(const struct pl_results *results, size_t run, const char *status)
{
    return strcmp(pl_results_cell(results, run, "status"), status) == 0;
}

static bool is_size(const char *key)
{
    return strcmp(key, "nx") == 0 || strcmp(key, "nt") == 0;
}

bool pl_style_make(const struct pl_results *results, const char *key, struct pl_style *style,
                   struct pl_error *error)
{
    double *values = pl_allocate(pl_results_count(results), sizeof *values, error);
    if (values == NULL) {
        return false;
    }
    *style = (struct pl_style){key, strcmp(key, "label") != 0 && strcmp(key, "run") != 0,
                               is_size(key), PL_KEY_DIGITS};
    size_t count = 0;
    for (size_t run = 0; run < pl_results_count(results); run++) {
        const char *text = pl_results_heading(results, run, key);
        const double value = number_or_nan(text);
        int exponent = 0;
        if (isfinite(value)) {
            values[count++] = value;
        } else if (text[0] != '\0') {
            style->numeric = false;
        }
        style->powers = style->powers && frexp(value, &exponent) == 0.5;
    }
    qsort(values, count, sizeof *values, pl_rising);
    style->powers = style->powers && count > 0 && values[count - 1] >= 64;
    for (size_t i = 1; i < count; i++) {
        const double gap = (values[i] - values[i - 1]) / fmax(fabs(values[i]), fabs(values[i - 1]));
        while (gap > 0 && gap < pow(10, 2 - style->digits) && style->digits < ALL_DIGITS) {
            style->digits++;
        }
    }
    free(values);
    return true;
}

/* As printf wrote it, with a power of ten for its exponent. */
static void add_printed(struct pl_phrase *phrase, const char *printed)
{
    const int mantissa = (int)strcspn(printed, "eE");
    if (printed[mantissa] != '\0') {
        pl_phrase_add(phrase, PL_MATH "%.*s" PL_TIMES "10^{%ld}" PL_MATH_END, mantissa, printed,
                      strtol(printed + mantissa + 1, NULL, 10));
    } else if (printed[0] == '-') {
        pl_phrase_add(phrase, PL_MATH "%s" PL_MATH_END, printed);
    } else {
        pl_phrase_add(phrase, "%s", printed);
    }
}

static bool is_whole(const char *text)
{
    return strpbrk(text, ".eE") == NULL;
}

void pl_phrase_key(struct pl_phrase *phrase, const char *key)
{
    if (is_size(key)) {
        pl_phrase_add(phrase, PL_MATH "n_%c" PL_MATH_END, key[1]);
    } else if (strcmp(key, "m") == 0) {
        pl_phrase_add(phrase, PL_MATH "m" PL_MATH_END);
    } else {
        pl_phrase_quote(phrase, key, VALUE_CHARACTERS);
    }
}

void pl_phrase_value(struct pl_phrase *phrase, const struct pl_style *style, const char *text)
{
    enum { TYPED_LENGTH = 10 }; /* a longer number was most likely computed */
    const double value = number_or_nan(text);
    if (!style->numeric || !isfinite(value)) {
        pl_phrase_quote(phrase, text, VALUE_CHARACTERS);
    } else if (style->powers) {
        pl_phrase_add(phrase, PL_MATH "2^{%d}" PL_MATH_END, ilogb(value));
    } else if (is_whole(text) || strlen(text) <= TYPED_LENGTH) {
        add_printed(phrase, text);
    } else {
        char printed[32];
        snprintf(printed, sizeof printed, "%.*g", style->digits, value);
        add_printed(phrase, printed);
    }
}

void pl_phrase_setting(struct pl_phrase *phrase, const struct pl_style *style, const char *text)
{
    static const char *const plain[] = {"scheme", "coarse", "boundary", "label"};
    const bool suffix = strcmp(style->key, "relaxation") == 0 || strcmp(style->key, "cycle") == 0;
    if (text[0] == '\0') {
        return;
    }
    if (!suffix && !pl_is_among((struct pl_names){PL_COUNT(plain), plain}, style->key)) {
        pl_phrase_key(phrase, style->key);
        pl_phrase_add(phrase, " = ");
    }
    pl_phrase_value(phrase, style, text);
    if (suffix) {
        pl_phrase_add(phrase, "-%s", style->key);
    }
}

static const struct {
    const char *word, *note;
} marks[PL_MARK_COUNT] = {
    [PL_MARK_DNC] = {"DNC", "DNC: did not converge within max_iterations."},
    [PL_MARK_DIVERGED] = {"DIV", "DIV: diverged."},
    [PL_MARK_UNCONVERGED] = {NULL, "* The run did not converge."},
    [PL_MARK_FAILED] = {"failed", "failed: the run's message gives the cause."},
    [PL_MARK_PENDING] = {"pending", "pending: not run yet."},
};

const char *pl_mark_note(enum pl_mark mark)
{
    return marks[mark].note;
}

enum pl_mark pl_result_mark(const struct pl_results *results, size_t run, const char *column)
{
    /* These hold whatever became of the solve. */
    static const char *const unaffected[] = {
        "bound", "exact_norm", "lfa", "coarse_nonzeros", "operator_complexity", "setup_seconds"};
    if (strcmp(column, "status") == 0 || strcmp(column, "message") == 0 ||
        pl_is_among(pl_results_keys(results), column)) {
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
        pl_is_among((struct pl_names){PL_COUNT(unaffected), unaffected}, column)) {
        return PL_MARK_NONE;
    }
    if (strcmp(column, "iterations") == 0) {
        return diverged ? PL_MARK_DIVERGED : PL_MARK_DNC;
    }
    return PL_MARK_UNCONVERGED;
}

void pl_phrase_number(struct pl_phrase *phrase, const char *text)
{
    const double value = number_or_nan(text);
    char printed[32];
    if (!isfinite(value) || (is_whole(text) && fabs(value) < 1e9)) {
        pl_phrase_quote(phrase, text, VALUE_CHARACTERS);
        return;
    }
    if (fabs(value) >= 99.95 && fabs(value) < 1e5) {
        snprintf(printed, sizeof printed, "%.0f", value);
    } else if (fabs(value) >= 1e-3 && fabs(value) < 1e5) {
        snprintf(printed, sizeof printed, "%#.*g", RESULT_DIGITS, value);
    } else {
        snprintf(printed, sizeof printed, "%.*e", RESULT_DIGITS - 1, value);
    }
    add_printed(phrase, printed);
}

void pl_phrase_result(struct pl_phrase *phrase, enum pl_mark mark, const char *text)
{
    if (marks[mark].word != NULL) {
        pl_phrase_add(phrase, "%s", marks[mark].word);
    } else if (text[0] == '\0') {
        pl_phrase_add(phrase, "–");
    } else {
        pl_phrase_number(phrase, text);
        pl_phrase_add(phrase, "%s", mark == PL_MARK_UNCONVERGED ? "*" : "");
    }
}
