#include "input/memo.h"

#include "base/hash.h"

#include <stdlib.h>
#include <string.h>

bool pl_memo_get(const struct pl_memo *memo, const char *text, double *value)
{
    const size_t index = pl_hash_text(0, text) % PL_MEMO_SIZE;
    if (memo->entries[index].text == NULL || strcmp(memo->entries[index].text, text) != 0) {
        return false;
    }
    *value = memo->entries[index].value;
    return true;
}

void pl_memo_put(struct pl_memo *memo, const char *text, double value)
{
    const size_t index = pl_hash_text(0, text) % PL_MEMO_SIZE;
    free(memo->entries[index].text);
    memo->entries[index].text = strdup(text); /* without memory, it forgets this one */
    memo->entries[index].value = value;
}

void pl_memo_free(struct pl_memo *memo)
{
    for (size_t i = 0; i < PL_MEMO_SIZE; i++) {
        free(memo->entries[i].text);
    }
}
