/* Release 1.0.0 stored no caveats. This works them out, as far as its records tell. */
#ifndef PINTLAB_STORE_LEGACY_OLD_CAVEATS_H
#define PINTLAB_STORE_LEGACY_OLD_CAVEATS_H

#include "diagnosis/caveats.h"
#include "store/lines.h"

struct pl_old_caveats {
    struct pl_caveats caveats;
    bool has_rate; /* whether its convergence_factor means anything */
};

/* Whether it lacks the line `caveat`, which later records have even where the cell is empty. */
bool pl_record_lacks_caveats(const struct pl_lines *record);

/* `folder` is the run's. What is missing or damaged there tells nothing, and is no error. */
struct pl_old_caveats pl_old_caveats(const char *folder, const struct pl_lines *record);

#endif
