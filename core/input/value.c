#include "input/value.h"

#include "base/memory.h"
#include "base/number.h"
#include "formula/expression.h"
#include "input/mapping.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

bool pl_node_blame(const struct pl_node *node, const char *what, struct pl_error *error)
{
    if (error->key == NULL) {
        pl_error_prefix(error, "%s: ", what);
        pl_place_blame(&node->place, error);
    }
    return false;
}

bool pl_node_check_scalar(const struct pl_node *node, const char *what, struct pl_error *error)
{
    PL_REQUIRE_AT(node->kind != PL_NODE_LIST, node, error,
                  "%s takes one value here, not a list; remove a pair of brackets", what);
    PL_REQUIRE_AT(node->kind != PL_NODE_MAPPING, node, error,
                  "%s takes one value, not a mapping; put a value that has ':' in quotes, and "
                  "write a list as [a, b]",
                  what);
    PL_REQUIRE_AT(!pl_node_is_null(node), node, error, "%s has no value; give it one", what);
    return true;
}

/* Whether items i - 1 and i read as one number, were the comma between them a point. */
static bool could_be_one(const struct pl_node *list, size_t i)
{
    if (i == 0 || i >= list->count || !list->items[i]->tight) {
        return false;
    }
    const char *left = list->items[i - 1]->text;
    const char *right = list->items[i]->text;
    size_t start = strlen(left);
    while (start > 0 && strchr(DIGITS, left[start - 1]) != NULL) {
        start--;
    }
    return (start == 0 || left[start - 1] != '.') && right[strspn(right, DIGITS)] != '.';
}

/* Whether more than a comma lies between items i - 1 and i. */
static bool stands_apart(const struct pl_node *list, size_t i)
{
    const struct pl_node *left = list->items[i - 1];
    return list->items[i]->place.column != left->place.column + strlen(left->text) + 1;
}

/* Whether the items are numbers that only rise or only fall. */
static bool is_monotone(const struct pl_node *list)
{
    bool rises = false;
    bool falls = false;
    for (size_t i = 1; i < list->count; i++) {
        double a;
        double b;
        if (!pl_number_parse(list->items[i - 1]->text, &a) ||
            !pl_number_parse(list->items[i]->text, &b)) {
            return false;
        }
        rises |= b >= a;
        falls |= b <= a;
    }
    return !(rises && falls);
}

/* Whether a comma before three digits may be a thousands separator, as in [16,384, 32,768], where
 * the other commas have a space. A list that only rises or only falls, such as [64,128, 256], is
 * merely untidy. */
static bool may_have_thousands(const struct pl_node *list)
{
    for (size_t i = 1; i < list->count; i++) {
        if (stands_apart(list, i)) {
            return !is_monotone(list);
        }
    }
    return false;
}

/* "1 -1", which would be their sum. */
static bool lacks_comma(const char *text)
{
    double value;
    text += strspn(text, "+-");
    const size_t length = pl_number_scan(text, &value);
    const char *rest = text + length + strspn(text + length, " ");
    return length > 0 && text[length] == ' ' && strspn(rest, "+-") == 1 &&
           pl_number_scan(rest + 1, &value) > 0;
}

bool pl_node_check_list(const struct pl_node *node, const char *what, bool whole,
                        struct pl_error *error)
{
    PL_REQUIRE_AT(node->kind == PL_NODE_LIST, node, error, "%s must be a list, as in [a, b]", what);
    PL_REQUIRE_AT(node->count > 0, node, error,
                  "%s is an empty list; give it a value, or remove it", what);
    const bool grouped = may_have_thousands(node);
    for (size_t i = 0; i < node->count; i++) {
        const struct pl_node *item = node->items[i];
        if (!could_be_one(node, i)) {
            continue;
        }
        const struct pl_node *left = node->items[i - 1];
        const bool spaced = node->count > 2 && (i == 1 || stands_apart(node, i - 1)) &&
                            (i + 1 == node->count || stands_apart(node, i + 1));
        const bool leading_zero = item->text[0] == '0' && strspn(item->text, DIGITS) > 1;
        const bool thousands = grouped && strspn(item->text, DIGITS) == 3;
        PL_REQUIRE_AT(!leading_zero && !thousands && (whole || !spaced), left, error,
                      "%s: '%.100s,%.100s' may be one number or two; write one number without a "
                      "comma, as in 0.5 or 1024, or put a space after the comma",
                      what, left->text, item->text);
    }
    return true;
}

static bool check_range(const struct pl_node *node, const char *what, const struct pl_range *range,
                        double *value, struct pl_error *error)
{
    char is[160];
    double plain;
    snprintf(is, sizeof is, pl_number_parse(node->text, &plain) ? "%.0s%s" : "%.100s = %s",
             node->text, pl_number_format(*value).text);
    /* Rounding may leave 0.7*10 just beside 7. */
    const double nearest = round(*value) + 0.0;
    PL_REQUIRE_AT(
        !range->whole || fabs(*value - nearest) <= fmin(8 * DBL_EPSILON * fabs(nearest), 1e-3),
        node, error, "%s must be a whole number, not %s; use round(...), floor(...) or ceil(...)",
        what, is);
    *value = range->whole ? nearest : *value;
    const char *comma = range->above_least && *value == 0 ? "; a decimal is written as in 0.5" : "";
    PL_REQUIRE_AT(range->above_least ? *value > range->least : *value >= range->least, node, error,
                  "%s must be %s %s, not %s%s", what, range->above_least ? "above" : "at least",
                  pl_number_format(range->least).text, is, comma);
    PL_REQUIRE_AT(*value <= range->most, node, error, "%s must be at most %s, not %s", what,
                  pl_number_format(range->most).text, is);
    return true;
}

bool pl_node_number(const struct pl_node *node, const char *what, const struct pl_range *range,
                    const struct pl_evaluator *evaluator, double *value, struct pl_error *error)
{
    if (!pl_node_check_scalar(node, what, error)) {
        return false;
    }
    PL_REQUIRE_AT(!lacks_comma(node->text), node, error,
                  "%s: '%.100s' looks like two values; write a list as in [1, -1]", what,
                  node->text);
    if (!(evaluator != NULL ? evaluator->evaluate(evaluator->context, node->text, value, error)
                            : pl_expression_constant(node->text, value, error))) {
        pl_node_blame(node, what, error);
        return false;
    }
    PL_REQUIRE_AT(isfinite(*value), node, error, "%s: '%.100s' is %s; give a finite number", what,
                  node->text, isnan(*value) ? "not a number (NaN)" : "infinite");
    return range == NULL || check_range(node, what, range, value, error);
}

bool pl_node_offset(const struct pl_node *node, const char *what,
                    const struct pl_evaluator *evaluator, ptrdiff_t *offset, struct pl_error *error)
{
    static const struct pl_range range = {-PL_MAX_OFFSET, PL_MAX_OFFSET, .whole = true};
    char name[100];
    snprintf(name, sizeof name, "an offset of %s", what);
    double value;
    if (!pl_node_number(node, name, &range, evaluator, &value, error)) {
        return false;
    }
    *offset = (ptrdiff_t)value;
    return true;
}

struct pl_offset_text pl_offset_text(struct pl_offset offset, size_t dimensions)
{
    struct pl_offset_text result;
    if (dimensions > 1) {
        snprintf(result.text, sizeof result.text, "(%td, %td)", offset.along[0], offset.along[1]);
    } else {
        snprintf(result.text, sizeof result.text, "%td", offset.along[0]);
    }
    return result;
}

bool pl_node_widen(const struct pl_node *node, const char *what, struct pl_offset offset,
                   struct pl_shape *span, struct pl_error *error)
{
    *span = pl_shape_including(*span, offset);
    PL_REQUIRE_AT(pl_shape_size(span) <= PL_MAX_STENCIL_SPAN, node, error,
                  "%s is too wide; the limit is %d points from end to end", what,
                  PL_MAX_STENCIL_SPAN);
    return true;
}

/* Reads "(x, y)" with two whole numbers. */
static bool parse_pair(const char *text, struct pl_offset *offset)
{
    for (size_t a = 0; a < 2; a++) {
        if (*text != "(,"[a]) {
            return false;
        }
        char *end = NULL;
        const long value = strtol(text + 1, &end, 10);
        if (end == text + 1 || value < -PL_MAX_OFFSET || value > PL_MAX_OFFSET) {
            return false;
        }
        offset->along[a] = value;
        text = end + strspn(end, " ");
    }
    return strcmp(text, ")") == 0;
}

static bool read_key(size_t dimensions, const struct pl_node *key, const char *what,
                     const struct pl_evaluator *evaluator, struct pl_offset *offset,
                     struct pl_error *error)
{
    const bool is_pair = parse_pair(key->text, offset);
    PL_REQUIRE_AT(is_pair || dimensions == 1, key, error,
                  "%s: in two dimensions an offset is a pair of whole numbers, as in (-1, 0), not "
                  "'%.100s'",
                  what, key->text);
    PL_REQUIRE_AT(!is_pair || dimensions > 1, key, error,
                  "%s: the offset %.100s is a pair, which only an operator file with format: 3 "
                  "takes",
                  what, key->text);
    return is_pair || pl_node_offset(key, what, evaluator, &offset->along[0], error);
}

static bool fill_stencil(size_t dimensions, const struct pl_node *node, const char *what,
                         const struct pl_evaluator *evaluator, struct pl_offset *offsets,
                         struct pl_stencil *stencil, struct pl_error *error)
{
    struct pl_shape span = {0};
    for (size_t i = 0; i < node->count; i++) {
        if (!read_key(dimensions, node->keys[i], what, evaluator, &offsets[i], error) ||
            !pl_node_widen(node->keys[i], what, offsets[i], &span, error)) {
            return false;
        }
    }
    if (!pl_stencil_shaped(&span, NULL, stencil, error)) {
        return false;
    }
    /* Each weight first holds the number of its entry, so that an offset given twice, such as -1
     * and -1.0, is found. */
    for (size_t i = 0; i < node->count; i++) {
        double *weight = &stencil->weights[pl_shape_index(&span, offsets[i])];
        if (*weight != 0) {
            return pl_key_given_twice(node->keys[(size_t)*weight - 1], node->keys[i], error);
        }
        *weight = (double)(i + 1);
    }
    for (size_t i = 0; i < node->count; i++) {
        double *weight = &stencil->weights[pl_shape_index(&span, offsets[i])];
        PL_REQUIRE_AT(!pl_node_is_null(node->items[i]), node->keys[i], error,
                      "%s: the offset %s has no coefficient; give it one", what,
                      pl_offset_text(offsets[i], dimensions).text);
        if (!pl_node_number(node->items[i], what, NULL, evaluator, weight, error)) {
            return false;
        }
    }
    return true;
}

bool pl_node_stencil_in(size_t dimensions, const struct pl_node *node, const char *what,
                        const struct pl_evaluator *evaluator, struct pl_stencil *stencil,
                        struct pl_error *error)
{
    *stencil = (struct pl_stencil){0};
    PL_REQUIRE_AT(node->kind == PL_NODE_MAPPING && node->count > 0, node, error,
                  "%s must map offsets to coefficients, as in %s", what,
                  dimensions > 1 ? "{'(-1, 0)': -1, '(0, 0)': 1}" : "{-1: -1, 0: 1}");
    struct pl_offset *offsets = pl_allocate(node->count, sizeof *offsets, error);
    const bool read =
        offsets != NULL && fill_stencil(dimensions, node, what, evaluator, offsets, stencil, error);
    free(offsets);
    if (!read) {
        pl_stencil_free(stencil);
    }
    return read;
}

bool pl_node_stencil(const struct pl_node *node, const char *what,
                     const struct pl_evaluator *evaluator, struct pl_stencil *stencil,
                     struct pl_error *error)
{
    return pl_node_stencil_in(1, node, what, evaluator, stencil, error);
}

const char *pl_numbers_text(struct pl_arena **arena, const double *values, size_t count,
                            struct pl_error *error)
{
    char *text = pl_arena_allocate(arena, count + 1, sizeof(struct pl_number_text), error);
    if (text != NULL) {
        char *end = stpcpy(text, "[");
        for (size_t i = 0; i < count; i++) {
            end = stpcpy(stpcpy(end, i > 0 ? ", " : ""), pl_number_format(values[i]).text);
        }
        stpcpy(end, "]");
    }
    return text;
}
