#include "diagnosis/caveats.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *name, *explanation;
} descriptions[PL_CAVEAT_COUNT] = {
    [PL_CAVEAT_STEPPED_THROUGH] = {"stepped-through", "it ended only because its cycles had "
                                                      "stepped through nearly all of time"},
    [PL_CAVEAT_ROUNDING] = {"rounding", "it stopped at the rounding floor, above the tolerance"},
    [PL_CAVEAT_UNSTABLE] = {"unstable", "the fine scheme is unstable"},
    [PL_CAVEAT_INACCURATE] = {"inaccurate", "it is far from the sequential solution"},
};

const char *pl_caveat_name(enum pl_caveat caveat)
{
    return descriptions[caveat].name;
}

const char *pl_caveat_explanation(enum pl_caveat caveat)
{
    return descriptions[caveat].explanation;
}

bool pl_caveat_listed(const char *cell, enum pl_caveat caveat)
{
    const char *name = pl_caveat_name(caveat);
    while (*cell != '\0') {
        const size_t length = strcspn(cell, " ");
        if (length == strlen(name) && strncmp(cell, name, length) == 0) {
            return true;
        }
        cell += length + (cell[length] == ' ');
    }
    return false;
}

void pl_caveats_add(struct pl_caveats *caveats, enum pl_caveat caveat)
{
    struct pl_caveats all = {""};
    for (enum pl_caveat each = 0; each < PL_CAVEAT_COUNT; each++) {
        if (each == caveat || pl_caveat_listed(caveats->text, each)) {
            const size_t used = strlen(all.text);
            snprintf(all.text + used, sizeof all.text - used, "%s%s", used > 0 ? " " : "",
                     pl_caveat_name(each));
        }
    }
    *caveats = all;
}

bool pl_is_inaccurate(double error, double size, double tolerance, double absolute_tolerance)
{
    const double scale = size > 0 ? size : 1; /* for a zero solution, the random guess's */
    const double asked = fmax(tolerance, absolute_tolerance / scale);
    return error > 0 && !(error / scale <= fmin(fmax(1e4 * asked, 1e-6), 1e-2));
}
