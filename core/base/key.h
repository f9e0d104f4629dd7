/* The declaration of an experiment's key. Its parsing, its errors, its help and its column all
 * follow from this. */
#ifndef PINTLAB_BASE_KEY_H
#define PINTLAB_BASE_KEY_H

#include <float.h>
#include <stdbool.h>
#include <stddef.h>

/* How a value is written. */
enum pl_key_kind {
    PL_KIND_NUMBER,  /* an expression, which may name other keys */
    PL_KIND_CHOICE,  /* one of `words` */
    PL_KIND_FORMULA, /* an expression in `words`, which may name other keys too */
    PL_KIND_TEXT,
    PL_KIND_STRUCTURE /* a mapping, or one of `words` */
};

/* What is made of a key's value, besides its text and its number. */
enum pl_key_object {
    PL_OBJECT_NONE,
    PL_OBJECT_PATTERN,
    PL_OBJECT_SCHEME,
    PL_OBJECT_OPERATORS,
    PL_OBJECT_STATES
};

/* When a key counts in a run's id. The first is right for a new key, since it leaves the ids of
 * stored runs as they are. */
enum pl_key_counts { PL_COUNTS_UNLESS_DEFAULT, PL_COUNTS_ALWAYS, PL_COUNTS_NEVER };

struct pl_range {
    double least, most;
    bool above_least; /* leaves out `least` itself */
    bool whole;
};

struct pl_key {
    const char *name;
    enum pl_key_kind kind;
    const char *default_value; /* as it would be typed; NULL where `default_note` says it */
    const char *default_note;
    const char *help;
    const char *const *words; /* ends in NULL; for a number, words that may stand in its place */
    struct pl_range range;    /* a number's */
    enum pl_key_counts counts;
    enum pl_key_object object;

    /* For a strategy's key. */
    const struct pl_key *only_with; /* it is read only where this key has the value `only_word` */
    const char *only_word;
    const char *missing; /* the error where it is read but not given; NULL if it may be left out */
};

/* For initializers. */
#define PL_WORDS(...) .words = ((const char *const[]){__VA_ARGS__, NULL})
#define PL_WHOLE(least, most) .range = {least, most, .whole = true}
#define PL_ANY .range = {.least = -DBL_MAX, .most = DBL_MAX}
#define PL_NOT_NEGATIVE .range = {.least = 0, .most = DBL_MAX}
#define PL_POSITIVE .range = {0, DBL_MAX, .above_least = true}

#endif
