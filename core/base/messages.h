/* A run's warnings and diagnoses: a list with one entry for each cause. */
#ifndef PINTLAB_BASE_MESSAGES_H
#define PINTLAB_BASE_MESSAGES_H

#include "base/error.h"

#include <stddef.h>

struct pl_message {
    const char *code; /* a short word for the cause, which is stored and never changes */
    /* The cause without this run's figures, which stands for several runs whose texts differ. With
     * "", only runs with equal texts are told together. */
    const char *summary;
    const char *text;
    const char *cure; /* or "" */
    /* Things to try, each a line that ends in '\n'; or "". Where there are any, the cure is made
     * from them, as "Try a, b, or c.", and several runs are offered those that they all have. */
    const char *choices;
};

/* Holds no pointer, so it may be copied, also to another process. All zero is the empty list. */
struct pl_messages {
    size_t count;
    char joined[PL_MESSAGE_SIZE]; /* all the texts and cures, which is the column `message` */
    size_t used;
    char strings[3 * PL_MESSAGE_SIZE]; /* five for each entry, each with its '\0' */
};

/* Adds `message` with the formatted text; a field that is NULL counts as "". Whoever
 * finds a cause chooses its code: there is no table of codes. A full list takes no more entries. */
void pl_messages_add(struct pl_messages *list, struct pl_message message, const char *format, ...)
    PL_PRINTF(3, 4);

/* Adds a copy of an entry, or of all the entries of another list. */
void pl_messages_put(struct pl_messages *list, struct pl_message message);

/* Adds a copy of each entry of `more`. */
void pl_messages_append(struct pl_messages *list, const struct pl_messages *more);

/* Entry `index`, which is below `count`. It borrows from the list. */
struct pl_message pl_messages_at(const struct pl_messages *list, size_t index);

/* The bytes of the first of some lines, with its '\n'. */
size_t pl_line_size(const char *lines);

#endif
