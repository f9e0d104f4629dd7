/* Names as people type them. */
#ifndef PINTLAB_BASE_NAMES_H
#define PINTLAB_BASE_NAMES_H

#include <stdbool.h>
#include <stddef.h>

struct pl_names {
    size_t count;
    const char *const *names;
};

/* A character in lower case, with '-' for '_', whatever the locale. */
char pl_name_fold(char c);

/* Compares like strcmp, but regardless of letter case, and with '_' equal to '-'. */
int pl_name_compare(const char *a, const char *b);
bool pl_name_equal(const char *a, const char *b);

/* The index of the name that equals `word` in that way; `count` if none does. */
size_t pl_name_find(const char *word, const char *const *names, size_t count);
bool pl_names_have(struct pl_names names, const char *word);

/* The name of which `word` is most likely a misspelling; NULL if none is near. */
const char *pl_nearest(const char *word, const char *const *names, size_t count);

/* The cure for an unknown word: "did you mean 'a'?", or else "use a, b or c". */
struct pl_suggestion {
    char text[640];
};
struct pl_suggestion pl_suggest(const char *word, const char *const *names, size_t count);

#endif
