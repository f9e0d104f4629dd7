/* The stage value Y_{i+1} is a known part plus a_{i+1,i} dt K_i. So the slope dt K_i is a
 * combination of values, which later stages use in its place. Where a_{i+1,i} is so small that this
 * would magnify rounding errors, the slope is stored by an update of its own. */
#include "scheme/tableau/shu_osher.h"

#include <float.h>
#include <math.h>

static const double most_magnification = 16;

/* What is known of the updates so far. */
struct history {
    double slopes[PINTLAB_MAX_STAGES][PL_MAX_UPDATES]; /* each dt K_i, by weights of the values */
    bool is_slope[PL_MAX_UPDATES];                     /* whether a value is a stored slope */
};

bool pl_tableau_is_explicit(const struct pintlab_tableau *tableau)
{
    for (size_t i = 0; i < tableau->stages; i++) {
        for (size_t j = i; j < tableau->stages; j++) {
            if (tableau->a[i][j] != 0) {
                return false;
            }
        }
    }
    return true;
}

/* u + dt sum over j <= stage of row[j] K_j. The weights of u and of the stages' values add up to
 * 1, and u's is computed from that, so that a step keeps the sum of a state's values. */
static struct pl_update update_for(const double *row, size_t stage, const struct history *history)
{
    struct pl_update update = {{1}, .slope = row[stage], .stage = stage, .has_slope = true};
    for (size_t v = 1; v < PL_MAX_UPDATES; v++) {
        double weight = 0;
        double size = 0;
        for (size_t j = 0; j < stage; j++) {
            weight += row[j] * history->slopes[j][v];
            size += fabs(row[j] * history->slopes[j][v]);
        }
        update.weights[v] = fabs(weight) > 2 * DBL_EPSILON * size ? weight : 0;
        update.weights[0] -= history->is_slope[v] ? 0 : update.weights[v];
    }
    return update;
}

static bool can_recover_slope(const struct pl_update *update)
{
    double size = 1;
    for (size_t v = 0; v < PL_MAX_UPDATES; v++) {
        size += fabs(update->weights[v]);
    }
    return size <= most_magnification * fabs(update->slope);
}

void pl_shu_osher_make(const struct pintlab_tableau *tableau, struct pl_shu_osher *form)
{
    struct history history = {0};
    form->count = 0;
    for (size_t i = 0; i + 1 < tableau->stages; i++) {
        struct pl_update update = update_for(tableau->a[i + 1], i, &history);
        const size_t made = form->count + 1;
        if (can_recover_slope(&update)) {
            for (size_t v = 0; v <= made; v++) {
                history.slopes[i][v] = (v == made ? 1 : -update.weights[v]) / update.slope;
            }
        } else {
            form->updates[form->count++] =
                (struct pl_update){.slope = 1, .stage = i, .has_slope = true};
            history.slopes[i][made] = 1;
            history.is_slope[made] = true;
            update.weights[made] = update.slope;
            update.slope = 0;
            update.has_slope = false;
        }
        form->updates[form->count++] = update;
    }
    form->updates[form->count++] = update_for(tableau->b, tableau->stages - 1, &history);
}
