/* The column `caveat`: the reasons not to take a run's figures at face value. */
#ifndef PINTLAB_DIAGNOSIS_CAVEATS_H
#define PINTLAB_DIAGNOSIS_CAVEATS_H

#include <stdbool.h>

/* In the order in which a cell lists them. */
enum pl_caveat {
    PL_CAVEAT_STEPPED_THROUGH,
    PL_CAVEAT_ROUNDING,
    PL_CAVEAT_UNSTABLE,
    PL_CAVEAT_INACCURATE,
    PL_CAVEAT_COUNT
};

/* Its word in the column. */
const char *pl_caveat_name(enum pl_caveat caveat);

/* For a footnote: a clause in plain ASCII, with no capital and no full stop. */
const char *pl_caveat_explanation(enum pl_caveat caveat);

/* Whether a cell of the column lists it. */
bool pl_caveat_listed(const char *cell, enum pl_caveat caveat);

/* A cell of the column. All zero lists none. */
struct pl_caveats {
    char text[64];
};

void pl_caveats_add(struct pl_caveats *caveats, enum pl_caveat caveat);

/* Whether a solve with these tolerances is inaccurate if it is `error` from a sequential solution
 * whose largest value is `size`. */
bool pl_is_inaccurate(double error, double size, double tolerance, double absolute_tolerance);

#endif
