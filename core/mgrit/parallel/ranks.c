#include "mgrit/parallel/ranks.h"

size_t pl_ranks_rank(const struct pl_ranks *ranks)
{
    return ranks != NULL ? ranks->rank : 0;
}

size_t pl_ranks_count(const struct pl_ranks *ranks)
{
    return ranks != NULL ? ranks->count : 1;
}

void pl_ranks_broadcast(struct pl_ranks *ranks, size_t root, void *data, size_t bytes)
{
    if (ranks != NULL) {
        ranks->broadcast(ranks, root, data, bytes);
    }
}

bool pl_ranks_agree(struct pl_ranks *ranks, bool ok, struct pl_error *error)
{
    if (ranks == NULL) {
        return ok;
    }
    const size_t failed = ranks->minimum(ranks, ok ? ranks->count : ranks->rank);
    if (failed == ranks->count) {
        return true;
    }
    if (failed != ranks->rank) {
        error->key = NULL;
    }
    ranks->broadcast(ranks, failed, error->message, sizeof error->message);
    return false;
}
