/* Numbers that took a while to compute, by the text that they follow from. It forgets some, so
 * that its memory is bounded. All zero is the empty memo. */
#ifndef PINTLAB_INPUT_MEMO_H
#define PINTLAB_INPUT_MEMO_H

#include <stdbool.h>

enum { PL_MEMO_SIZE = 1024 };

struct pl_memo {
    struct {
        char *text;
        double value;
    } entries[PL_MEMO_SIZE];
};

bool pl_memo_get(const struct pl_memo *memo, const char *text, double *value);
void pl_memo_put(struct pl_memo *memo, const char *text, double value);
void pl_memo_free(struct pl_memo *memo);

#endif
