/* Where a run of joined sweeps is stored, and the name that it gets in the joined folder. */
#ifndef PINTLAB_STORE_ORIGIN_H
#define PINTLAB_STORE_ORIGIN_H

#include "store/manifest.h"

/* What a run's folder holds, from the least useful to the most. */
enum pl_worth {
    PL_WORTH_NOTHING,
    PL_WORTH_FAILURE,
    PL_WORTH_ANALYSIS,
    PL_WORTH_OUTDATED_SOLVE,
    PL_WORTH_SOLVE
};

struct pl_origin {
    const char *folder; /* borrowed */
    struct pl_id name;  /* in that folder's runs/ */
    struct pl_id id;    /* which the name need not be; see earlier.h */
    enum pl_worth worth;

    /* Where the id is inferred from the keys in a record of the first release: a hash of the
     * residual ratio, which tells apart two plugins of one name. Otherwise 0. */
    uint64_t outcome;

    struct pl_id new_name; /* in the joined folder */
};

/* `id` is used where no record gives one. */
struct pl_origin pl_origin_read(const char *folder, const struct pl_id *name,
                                const struct pl_id *id, enum pl_task task);

/* Sets each `new_name`. Two origins share one only if they are the same stored run. A run keeps its
 * name unless another origin has taken it, or `target` stores something under it that must stay.
 * That is a run of greater `worth`, and with `keep_equals` also a finished run of equal worth. */
bool pl_origins_name(struct pl_origin *origins, size_t count, const char *target, bool keep_equals,
                     enum pl_task task, struct pl_error *error);

bool pl_same_folder(const char *a, const char *b);

#endif
