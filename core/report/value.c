#include "report/value.h"

#include "base/memory.h"
#include "store/lines.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { VALUE_CHARACTERS = 60, KEY_DIGITS = 4, ALL_DIGITS = 17 };

int pl_decimals_for(const double *values, size_t count)
{
    double least = INFINITY, most = 0;
    bool whole = true;
    for (size_t i = 0; i < count; i++) {
        whole = whole && values[i] == round(values[i]);
        least = values[i] != 0 ? fmin(least, fabs(values[i])) : least;
        most = fmax(most, fabs(values[i]));
    }
    if (whole && most < 1e9) {
        return PL_WHOLE_NUMBERS;
    }
    const double decimals = fmax(2 - floor(log10(least * 1.0005)), 0); /* 99.96 rounds to 100 */
    const double places = fmax(floor(log10(most)), 0) + 1 + decimals;
    return places <= 6 && most < 1e5 ? (int)decimals : PL_POWERS_OF_TEN;
}

static struct pl_style make_style(const struct pl_view *view, const char *column)
{
    struct pl_style style = {strcmp(column, "label") != 0 && strcmp(column, "run") != 0,
                             pl_is_size(column), KEY_DIGITS, 0};
    double *values = view->styles->values;
    size_t count = 0;
    for (size_t run = 0; run < view->runs.count; run++) {
        const char *text = pl_results_heading(view->results, run, column);
        const double value = pl_text_number(text);
        int exponent = 0;
        if (isfinite(value)) {
            values[count++] = value;
        } else if (text[0] != '\0') {
            style.numeric = false;
        }
        style.powers = style.powers && frexp(value, &exponent) == 0.5;
    }
    qsort(values, count, sizeof *values, pl_rising);
    style.powers = style.powers && count > 0 && values[count - 1] >= 64;
    for (size_t i = 1; i < count; i++) {
        const double gap = (values[i] - values[i - 1]) / fmax(fabs(values[i]), fabs(values[i - 1]));
        while (gap > 0 && gap < pow(10, 2 - style.digits) && style.digits < ALL_DIGITS) {
            style.digits++;
        }
    }
    style.decimals = pl_is_order(column) ? 2 : pl_decimals_for(values, count);
    return style;
}

struct pl_style pl_style_of(const struct pl_view *view, const char *column)
{
    struct pl_styles *styles = view->styles;
    const size_t index = pl_names_index(pl_list_names(&styles->columns), column);
    if (index == PL_MAX_LISTED) {
        return make_style(view, column);
    }
    if (index == styles->columns.count) {
        styles->of[index] = make_style(view, column);
        pl_list_add(&styles->columns, column);
    }
    return styles->of[index];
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

void pl_phrase_number(struct pl_phrase *phrase, double value, int decimals)
{
    char printed[32];
    if (decimals == PL_POWERS_OF_TEN && value != 0) {
        snprintf(printed, sizeof printed, "%.2e", value);
    } else {
        snprintf(printed, sizeof printed, "%.*f", decimals > 0 ? decimals : 0, value);
    }
    add_printed(phrase, printed);
}

/* Appends what `names` calls a column; or with `value`, that value of the column. */
static bool add_given_name(struct pl_phrase *phrase, const struct pl_view *view, const char *column,
                           const char *value)
{
    const struct pl_node *names = view->spec->names, *given = NULL;
    if (names != NULL && value != NULL) {
        struct pl_phrase setting = {""};
        pl_phrase_add(&setting, "%s=%s", column, value);
        given = pl_node_find(names, setting.text);
    }
    if (names != NULL && given == NULL) {
        given = pl_node_find(names, value != NULL ? value : column);
    }
    if (given != NULL) {
        pl_phrase_quote(phrase, given->text, VALUE_CHARACTERS);
    }
    return given != NULL;
}

void pl_phrase_name(struct pl_phrase *phrase, const struct pl_view *view, const char *column)
{
    if (add_given_name(phrase, view, column, NULL)) {
        return;
    }
    if (pl_is_size(column)) {
        pl_phrase_add(phrase, PL_MATH "n_%c" PL_MATH_END, column[1]);
    } else if (strcmp(column, "m") == 0) {
        pl_phrase_add(phrase, PL_MATH "m" PL_MATH_END);
    } else {
        pl_phrase_quote(phrase, pl_is_order(column) ? "order" : column, VALUE_CHARACTERS);
    }
}

void pl_phrase_heading(struct pl_phrase *phrase, const struct pl_view *view, size_t run,
                       const char *column)
{
    enum { TYPED_LENGTH = 10 }; /* a longer number was most likely computed */
    const char *text = pl_results_heading(view->results, run, column);
    const struct pl_style style = pl_style_of(view, column);
    const double value = pl_text_number(text);
    if (add_given_name(phrase, view, column, text)) {
        return;
    }
    if (!style.numeric || !isfinite(value)) {
        pl_phrase_quote(phrase, text, VALUE_CHARACTERS);
    } else if (style.powers) {
        pl_phrase_add(phrase, PL_MATH "2^{%d}" PL_MATH_END, ilogb(value));
    } else if (strpbrk(text, ".eE") == NULL || strlen(text) <= TYPED_LENGTH) {
        add_printed(phrase, text);
    } else {
        char printed[32];
        snprintf(printed, sizeof printed, "%.*g", style.digits, value);
        add_printed(phrase, printed);
    }
}

void pl_phrase_result(struct pl_phrase *phrase, const struct pl_view *view, size_t run,
                      const char *column)
{
    const char *text = pl_results_cell(view->results, run, column);
    const double value = pl_text_number(text);
    if (isfinite(value) && strcmp(column, "label") != 0) {
        pl_phrase_number(phrase, value, pl_style_of(view, column).decimals);
    } else if (!add_given_name(phrase, view, column, text)) {
        pl_phrase_quote(phrase, text[0] != '\0' ? text : "–", VALUE_CHARACTERS);
    }
}

/* Appends "key = value". The key is left out if `names` has a name for the value, or if the value
 * speaks for itself, as a scheme's name does. */
static void add_setting(struct pl_phrase *phrase, const struct pl_view *view, size_t run,
                        const char *key)
{
    static const char *const alone[] = {"scheme", "coarse", "boundary", "label"};
    const bool suffix = strcmp(key, "relaxation") == 0 || strcmp(key, "cycle") == 0;
    if (add_given_name(phrase, view, key, pl_results_heading(view->results, run, key))) {
        return;
    }
    if (!suffix && !pl_names_have((struct pl_names){PL_COUNT(alone), alone}, key)) {
        pl_phrase_name(phrase, view, key);
        pl_phrase_add(phrase, " = ");
    }
    pl_phrase_heading(phrase, view, run, key);
    if (suffix) {
        pl_phrase_add(phrase, "-");
        pl_phrase_name(phrase, view, key);
    }
}

struct pl_phrase pl_describe(const struct pl_view *view, struct pl_names keys, size_t run)
{
    struct pl_phrase phrase = {""};
    for (size_t i = 0; i < keys.count; i++) {
        if (pl_results_heading(view->results, run, keys.names[i])[0] != '\0') {
            pl_phrase_add(&phrase, "%s", phrase.text[0] != '\0' ? ", " : "");
            add_setting(&phrase, view, run, keys.names[i]);
        }
    }
    return phrase;
}
