/* An explicit tableau in Shu-Osher form, in which a step stores its stages' values and not their
 * slopes. Each stage is then one pass over memory. For u' = F(t, u), the value 0 is the state, and
 * update i makes the value i + 1:
 *
 *   v_{i+1} = sum over j <= i of weights[j] v_j + slope dt F(the time of `stage`, v_i).
 *
 * The last value is the next state. */
#ifndef PINTLAB_SCHEME_TABLEAU_SHU_OSHER_H
#define PINTLAB_SCHEME_TABLEAU_SHU_OSHER_H

#include <pintlab/plugin.h>

#include <stdbool.h>

enum { PL_MAX_UPDATES = 2 * PINTLAB_MAX_STAGES };

struct pl_update {
    double weights[PL_MAX_UPDATES];
    double slope;
    size_t stage;
    bool has_slope; /* true for one update of each stage */
};

struct pl_shu_osher {
    size_t count;
    struct pl_update updates[PL_MAX_UPDATES];
};

bool pl_tableau_is_explicit(const struct pintlab_tableau *tableau);

/* Of an explicit tableau. */
void pl_shu_osher_make(const struct pintlab_tableau *tableau, struct pl_shu_osher *form);

#endif
