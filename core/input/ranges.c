/* A range is expanded in the text, so that the arithmetic around it may name other keys. */
#include "input/ranges.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"
#include "formula/expression.h"
#include "input/value.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define NAME "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_."

enum { MAX_RANGES = 8, MAX_VALUES = 1000000 };

enum kind { RANGE, LINSPACE, LOGSPACE, GEOMSPACE, NO_RANGE };
static const char *const names[] = {"range", "linspace", "logspace", "geomspace"};

struct range {
    enum kind kind;
    bool symbolic;           /* its ends name keys, so its values are formulas */
    const char *start, *end; /* of the call in the text */
    const char *arguments[3];
    double a, b; /* the ends; for RANGE, the start and the step */
    size_t count;
};

/* Finds the next call of a range from `text` on, and gives its '('; NULL if there is none. */
static const char *find_call(const char *text, struct range *range)
{
    while (*text != '\0') {
        const size_t length = strspn(text, NAME);
        const char *next = text + length + strspn(text + length, " \t");
        char name[16];
        if (*next == '(' && length < sizeof name) {
            snprintf(name, sizeof name, "%.*s", (int)length, text);
            *range = (struct range){(enum kind)pl_name_find(name, names, NO_RANGE), .start = text};
            if (range->kind != NO_RANGE) {
                return next;
            }
        }
        text += length > 0 ? length : 1;
    }
    return NULL;
}

static bool split_arguments(const char *open, struct range *range, struct pl_arena **arena,
                            struct pl_error *error)
{
    const char *name = names[range->kind];
    size_t count = 0;
    const char *from = open + 1;
    const char *c = from;
    size_t depth = 1;
    for (; depth > 0 && count < PL_COUNT(range->arguments); c++) {
        PL_REQUIRE(*c != '\0', error, "%s lacks its ')'", name);
        depth = depth + (*c == '(') - (*c == ')');
        if (depth == 0 || (depth == 1 && *c == ',')) {
            from += strspn(from, " ");
            const char *argument = pl_arena_format(arena, error, "%.*s", (int)(c - from), from);
            if (argument == NULL) {
                return false;
            }
            PL_REQUIRE(find_call(argument, &(struct range){0}) == NULL, error,
                       "a range cannot stand within %s(...)", name);
            range->arguments[count++] = argument;
            from = c + 1;
        }
    }
    range->end = c;
    PL_REQUIRE(depth == 0 && (count == 3 || range->kind == RANGE), error, "write %s(%s)", name,
               range->kind == RANGE ? "start, stop) or range(start, stop, step" : "a, b, n");
    return true;
}

static bool read_whole(const struct range *range, const char *text, double *value,
                       struct pl_error *error)
{
    if (!pl_expression_constant(text, value, error)) {
        pl_error_prefix(
            error, "the length of %s(...) must follow from numbers alone: ", names[range->kind]);
        return false;
    }
    PL_REQUIRE(*value == round(*value) && fabs(*value) < 0x1p52, error,
               range->kind == RANGE
                   ? "range takes whole numbers, not %.100s; for others, use linspace(a, b, n)"
                   : "the number of values must be whole, not %.100s; the step is not given",
               text);
    return true;
}

static bool check_ends(const struct range *range, struct pl_error *error)
{
    const double a = range->a;
    const double b = range->b;
    PL_REQUIRE(isfinite(a) && isfinite(b), error, "the ends of %s must be finite",
               names[range->kind]);
    PL_REQUIRE(range->kind != LOGSPACE || fmax(a, b) <= DBL_MAX_10_EXP, error,
               "logspace takes the exponents of 10; geomspace takes the values themselves");
    PL_REQUIRE(range->kind != GEOMSPACE || (a > 0 && b > 0) || (a < 0 && b < 0), error,
               "the ends of geomspace must have one sign, and cannot be 0");
    return true;
}

static bool read_arguments(struct range *range, struct pl_error *error)
{
    const char *const *given = range->arguments;
    double count;
    if (range->kind == RANGE) {
        double stop;
        if (!read_whole(range, given[1] != NULL ? given[0] : "0", &range->a, error) ||
            !read_whole(range, given[1] != NULL ? given[1] : given[0], &stop, error) ||
            !read_whole(range, given[2] != NULL ? given[2] : "1", &range->b, error)) {
            return false;
        }
        PL_REQUIRE(range->b != 0, error, "the step of a range cannot be 0");
        count = ceil((stop - range->a) / range->b);
        PL_REQUIRE(count > 0, error,
                   "the range is empty; it is range(start, stop, step), and leaves out stop");
    } else {
        struct pl_error later; /* found again when the formulas are read */
        range->symbolic = !pl_expression_constant(given[0], &range->a, &later) ||
                          !pl_expression_constant(given[1], &range->b, &later);
        if (!read_whole(range, given[2], &count, error)) {
            return false;
        }
        PL_REQUIRE(count > 0, error, "%s needs at least 1 value", names[range->kind]);
        if (!range->symbolic && !check_ends(range, error)) {
            return false;
        }
    }
    PL_REQUIRE(count <= MAX_VALUES, error, "%s has too many values; the limit is %d",
               names[range->kind], MAX_VALUES);
    range->count = (size_t)count;
    return true;
}

/* The short decimal that is within rounding of the value, if there is one: 0.3 and not
 * 0.30000000000000004, so that the run is the one that typing it gives. */
static double tidy(long double value, double size)
{
    char text[64];
    snprintf(text, sizeof text, "%.12Lg", value);
    const double decimal = fabsl(value) <= DBL_EPSILON * size ? 0 : strtod(text, NULL);
    return fabsl(decimal - value) <= 2 * DBL_EPSILON * size ? decimal : (double)value;
}

static double value_at(const struct range *range, size_t i)
{
    const double a = range->a;
    const double b = range->b;
    if (range->kind == RANGE) {
        return a + (double)i * b;
    }
    const long double share = i > 0 ? (long double)i / (long double)(range->count - 1) : 0;
    if (range->kind == GEOMSPACE && share > 0 && share < 1) {
        const long double value = a * powl((long double)b / a, share);
        return tidy(value, (double)fabsl(value));
    }
    const double between =
        share == 0 ? a : (share == 1 ? b : tidy(a + share * b - share * a, fmax(fabs(a), fabs(b))));
    return range->kind == LOGSPACE ? tidy(powl(10, between), pow(10, between)) : between;
}

static void write_value(FILE *stream, const struct range *range, size_t i, bool alone)
{
    const char *a = range->arguments[0];
    const char *b = range->arguments[1];
    const size_t last = range->count - 1;
    const double value = range->symbolic ? 0 : value_at(range, i);
    const bool enclosed = !alone && (range->symbolic || value < 0);
    fputs(enclosed ? "(" : "", stream);
    if (!range->symbolic) {
        fputs(pl_number_format(value).text, stream);
    } else if (i == 0 || i == last) {
        fprintf(stream, range->kind == LOGSPACE ? "10^(%s)" : "%s", i == 0 ? a : b);
    } else if (range->kind == GEOMSPACE) {
        fprintf(stream, "(%s)*((%s)/(%s))^(%zu/%zu)", a, b, a, i, last);
    } else {
        fprintf(stream, "%s((%zu*(%s) + %zu*(%s))/%zu)", range->kind == LOGSPACE ? "10^" : "",
                last - i, a, i, b, last);
    }
    fputs(enclosed ? ")" : "", stream);
}

/* The text with value i of each range. */
static char *text_at(const char *text, const struct range *ranges, size_t count, size_t i,
                     struct pl_error *error)
{
    const bool alone = ranges[0].start == text && *ranges[0].end == '\0';
    struct pl_buffer buffer;
    FILE *stream = pl_buffer_open(&buffer, error) ? buffer.stream : NULL;
    for (size_t r = 0; stream != NULL && r < count; r++) {
        fprintf(stream, "%.*s", (int)(ranges[r].start - text), text);
        write_value(stream, &ranges[r], i, alone);
        text = ranges[r].end;
        fputs(r + 1 == count ? text : "", stream);
    }
    return pl_buffer_close(&buffer, error);
}

/* Leaves `list` alone if the scalar has no range. */
static bool expand_scalar(const struct pl_node *node, size_t *room, struct pl_arena **arena,
                          struct pl_node *list, struct pl_error *error)
{
    struct range ranges[MAX_RANGES + 1];
    size_t count = 0;
    for (const char *text = node->text; (text = find_call(text, &ranges[count])) != NULL;) {
        struct range *range = &ranges[count++];
        PL_REQUIRE(count <= MAX_RANGES, error, "the limit is %d ranges in a value", MAX_RANGES);
        if (!split_arguments(text, range, arena, error) || !read_arguments(range, error)) {
            return false;
        }
        PL_REQUIRE(range->count == ranges[0].count, error,
                   "ranges in one value go in step, but these have %zu and %zu values",
                   ranges[0].count, range->count);
        text = range->end;
    }
    if (count == 0) {
        return true;
    }
    const size_t length = ranges[0].count;
    struct pl_node *nodes = pl_arena_allocate(arena, length, sizeof *nodes, error);
    const struct pl_node **items =
        pl_arena_allocate(arena, length, sizeof(const struct pl_node *), error);
    for (size_t i = 0; nodes != NULL && items != NULL && i < length; i++) {
        const char *text =
            pl_arena_keep(arena, text_at(node->text, ranges, count, i, error), error);
        if (text == NULL) {
            return false;
        }
        const size_t bytes = sizeof *nodes + strlen(text);
        PL_REQUIRE(bytes <= *room, error, "the ranges are too large; the limit is %d MiB in all",
                   PL_MAX_RANGE_BYTES >> 20);
        *room -= bytes;
        nodes[i] = (struct pl_node){.place = node->place, .text = text};
        items[i] = &nodes[i];
    }
    *list = (struct pl_node){PL_NODE_LIST, .place = node->place, .text = "", .count = length,
                             .items = items};
    return nodes != NULL && items != NULL;
}

const struct pl_node *pl_ranges_expand(const struct pl_node *node, const char *what, size_t *room,
                                       struct pl_arena **arena, struct pl_error *error)
{
    struct pl_node expanded = *node;
    if (!expand_scalar(node, room, arena, &expanded, error)) {
        pl_node_blame(node, what, error);
        return NULL;
    }
    const struct pl_node **items = NULL; /* a copy, from the first item that changes */
    for (size_t i = 0; i < node->count; i++) {
        const struct pl_node *item = pl_ranges_expand(node->items[i], what, room, arena, error);
        if (item == NULL) {
            return NULL;
        }
        if (item != node->items[i] && items == NULL) {
            items = pl_arena_allocate(arena, node->count, sizeof(const struct pl_node *), error);
            if (items == NULL) {
                return NULL;
            }
            expanded.items =
                memcpy(items, node->items, node->count * sizeof(const struct pl_node *));
        }
        if (items != NULL) {
            items[i] = item;
        }
    }
    if (expanded.items == node->items) {
        return node;
    }
    struct pl_node *result = pl_arena_allocate(arena, 1, sizeof *result, error);
    return result != NULL ? memcpy(result, &expanded, sizeof expanded) : NULL;
}
