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

/* What a key's value may be the path of. */
enum pl_key_path { PL_PATH_NONE, PL_PATH_FILE, PL_PATH_PLUGIN };

/* When a key counts in a run's id. The first is right for a new key, since it leaves the ids of
 * stored runs as they are. */
enum pl_key_counts { PL_COUNTS_UNLESS_DEFAULT, PL_COUNTS_ALWAYS, PL_COUNTS_NEVER };

struct pl_range {
    double least, most;
    bool above_least; /* leaves out `least` itself */
    bool whole;
};

struct pl_key_value {
    const char *text;   /* in one spelling; "" where the key is not read */
    double number;      /* a number's value, or the index of a choice */
    const void *object; /* what the key's `read` made; or NULL */
};

struct pl_key_reader; /* see coarse/key_reader.h */

struct pl_key {
    const char *name;
    enum pl_key_kind kind;
    const char *default_value; /* as it would be typed; NULL where `default_note` says it */
    const char *default_note;
    const char *help;
    const char *const *words; /* ends in NULL; for a number, words that may stand in its place */
    struct pl_range range;    /* a number's */
    enum pl_key_counts counts;
    enum pl_key_path path;

    /* For a strategy's key. */
    const struct pl_key *only_with; /* it is read only where this key is one of `only_words` */
    const char *const *only_words;  /* ends in NULL */
    const char *missing; /* the error where it is read but not given; NULL if it may be left out */
    /* Optional, in place of reading it by its kind. For a mapping it must set `text`, by which runs
     * are told apart. */
    bool (*read)(const struct pl_key_reader *reader, struct pl_key_value *value);
};

/* For initializers. */
#define PL_WORDS(...) .words = ((const char *const[]){__VA_ARGS__, NULL})
#define PL_WHOLE(least, most) .range = {least, most, .whole = true}
#define PL_ANY .range = {.least = -DBL_MAX, .most = DBL_MAX}
#define PL_NOT_NEGATIVE .range = {.least = 0, .most = DBL_MAX}
#define PL_POSITIVE .range = {0, DBL_MAX, .above_least = true}

#endif
