#include "base/names.h"

#include "base/minmax.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST = 64 };

char pl_name_fold(char c)
{
    if (c >= 'A' && c <= 'Z') {
        return (char)(c - 'A' + 'a');
    }
    return (char)(c == '_' ? '-' : c);
}

int pl_name_compare(const char *a, const char *b)
{
    while (*a != '\0' && pl_name_fold(*a) == pl_name_fold(*b)) {
        a++;
        b++;
    }
    return (unsigned char)pl_name_fold(*a) - (unsigned char)pl_name_fold(*b);
}

bool pl_name_equal(const char *a, const char *b)
{
    return pl_name_compare(a, b) == 0;
}

size_t pl_name_find(const char *word, const char *const *names, size_t count)
{
    size_t index = 0;
    while (index < count && !pl_name_equal(word, names[index])) {
        index++;
    }
    return index;
}

bool pl_names_have(struct pl_names names, const char *word)
{
    return pl_name_find(word, names.names, names.count) < names.count;
}

/* The fewest insertions, deletions, replacements and swaps of neighbours that turn a into b. */
static size_t edits(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t d[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                d[i][j] = i + j;
                continue;
            }
            const char x = pl_name_fold(a[i - 1]);
            const char y = pl_name_fold(b[j - 1]);
            d[i][j] = pl_least(pl_least(d[i - 1][j], d[i][j - 1]) + 1, d[i - 1][j - 1] + (x != y));
            if (i > 1 && j > 1 && x == pl_name_fold(b[j - 2]) && y == pl_name_fold(a[i - 2])) {
                d[i][j] = pl_least(d[i][j], d[i - 2][j - 2] + 1);
            }
        }
    }
    return d[a_length][b_length];
}

/* How far a word is from a name. They are near with at most one edit in three letters, or if one is
 * the start of the other. A symbol of one or two letters that starts differently is another
 * quantity: dt is no misspelling of nt. */
static size_t distance(const char *word, const char *name)
{
    const size_t word_length = strlen(word);
    const size_t name_length = strlen(name);
    if (word_length == 0 || word_length > LONGEST || name_length > LONGEST ||
        (word_length <= 2 && pl_name_fold(word[0]) != pl_name_fold(name[0]))) {
        return SIZE_MAX;
    }
    const size_t shorter = pl_least(word_length, name_length);
    const size_t longer = word_length + name_length - shorter;
    const size_t count = edits(word, word_length, name, name_length);
    if (count < longer && 3 * count <= longer + 1) {
        return count;
    }
    return shorter >= 3 && edits(word, shorter, name, shorter) == 0 ? LONGEST + count : SIZE_MAX;
}

const char *pl_nearest(const char *word, const char *const *names, size_t count)
{
    const char *nearest = NULL;
    size_t best = SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        const size_t d = distance(word, names[i]);
        if (d < best) {
            best = d;
            nearest = names[i];
        }
    }
    return nearest;
}

struct pl_suggestion pl_suggest(const char *word, const char *const *names, size_t count)
{
    struct pl_suggestion result = {"none is known here"};
    const char *nearest = pl_nearest(word, names, count);
    if (nearest != NULL) {
        snprintf(result.text, sizeof result.text, "did you mean '%s'?", nearest);
        return result;
    }
    for (size_t i = 0, used = 0; i < count; i++, used = strlen(result.text)) {
        const char *joint = i + 1 < count ? ", " : " or ";
        snprintf(result.text + used, sizeof result.text - used, "%s%s", i == 0 ? "use " : joint,
                 names[i]);
    }
    return result;
}
