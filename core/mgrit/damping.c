/* The iteration settles from early times to late ones. So the early C-points keep their change, as
 * far as it lowers their residual, and only the later ones are taken back. */
#include "mgrit/damping.h"

#include "mgrit/parallel/team.h"
#include "mgrit/steps.h"

#include <math.h>
#include <stdlib.h>

enum { HALVINGS = 3 }; /* after which the change is dropped */

/* While a shock moves to its place, Newton's method may raise the residual, and damping would only
 * cost cycles. So a cycle is not damped while its residual stays within this factor of both the
 * guess's residual and the last cycle's. */
static const double harmless_growth = 10;

/* C-points count as converged if their residual is below this share of the residual before the
 * cycle. */
static const double settled_ratio = 1e-10;

struct damping {
    const struct pl_slabs *slabs;
    double *states; /* this rank's C-points before the cycle */
    double *terms;  /* and each interval's residual then */
    size_t kept;    /* the C-points 1 ... kept are left alone */
    double factor;  /* of the others' change */
};

static double *state_before(const struct damping *damping, size_t c)
{
    const struct pl_level *first = pl_slab_at(damping->slabs, 0);
    return pl_level_state(first, damping->states, c - first->first_c);
}

static bool save_slab(void *context, size_t slab, struct pl_error *error)
{
    (void)error;
    const struct damping *damping = context;
    const struct pl_level *level = pl_slab_at(damping->slabs, slab);
    for (size_t i = 0; i < level->count; i++) {
        pl_state_copy(level->space, pl_level_state(level, level->u, i),
                      state_before(damping, level->first_c + i));
    }
    return true;
}

static bool damp_slab(void *context, size_t slab, struct pl_error *error)
{
    (void)error;
    const struct damping *damping = context;
    struct pl_level *level = pl_slab_at(damping->slabs, slab);
    for (size_t i = 0; i < level->count; i++) {
        const size_t c = level->first_c + i;
        const double *before = state_before(damping, c);
        double *u = pl_level_state(level, level->u, i);
        for (size_t j = 0; c > damping->kept && j < level->space->length; j++) {
            u[j] = before[j] + (isfinite(u[j]) ? damping->factor * (u[j] - before[j]) : 0);
        }
    }
    level->is_relaxed = false;
    return true;
}

static bool on_slabs(struct damping *damping, pl_task *task, struct pl_error *error)
{
    const struct pl_slabs *slabs = damping->slabs;
    const bool ok =
        pl_team_run(slabs->partition.threads, slabs->partition.slabs, task, damping, error);
    return pl_ranks_agree(slabs->ranks, ok, error);
}

/* A pass in which a step that fails gives NaN. */
static bool attempt(const struct pl_slabs *slabs, pl_pass *pass, double *residual,
                    struct pl_error *error)
{
    for (size_t t = 0; t < slabs->partition.threads; t++) {
        slabs->threads[t].forgives = true;
    }
    const bool ok = pl_slabs_run(slabs, pass, pl_measure_residual, residual, error);
    for (size_t t = 0; t < slabs->partition.threads; t++) {
        slabs->threads[t].forgives = false;
    }
    return ok;
}

/* How many of the first C-points keep the cycle's change. That is the longest run of them whose
 * joint residual has grown by at most the factor `growth`, without its last C-point, since the
 * steps from there may have gone wrong. A run whose joint residual is below `settled` is kept
 * whole. */
static size_t c_points_to_keep(const struct damping *damping, double growth, double settled)
{
    double before = 0;
    double after = 0;
    size_t kept = 0;
    for (size_t i = 0; i < damping->slabs->partition.intervals; i++) {
        before = hypot(before, damping->terms[i]);
        after = hypot(after, pl_slabs_term(damping->slabs, i));
        kept = after <= settled ? i + 1 : isfinite(after) && !(after > growth * before) ? i : kept;
    }
    return kept;
}

static bool damp(struct damping *damping, double before, struct pl_history *history,
                 double *residual, struct pl_error *error)
{
    const struct pl_slabs *slabs = damping->slabs;
    const double settled = fmax(history->goal, isfinite(before) ? settled_ratio * before : 0);
    const double growth = fmax(1, harmless_growth * fmin(1, history->residuals[0] / before));
    for (size_t round = 0; round <= HALVINGS; round++) {
        damping->kept = c_points_to_keep(damping, growth, settled);
        if ((isfinite(*residual) && !(*residual > growth * before)) ||
            damping->kept == slabs->partition.intervals) {
            return true;
        }
        history->damping.cycles += round == 0;
        history->damping.failures += round == 0 && !isfinite(*residual);
        history->damping.traversals++;
        damping->factor = round < HALVINGS ? 0.5 : 0;
        /* Once the change is dropped, a step that fails is not the cycle's fault. */
        if (!on_slabs(damping, damp_slab, error) ||
            !(round < HALVINGS ? attempt(slabs, pl_measure_residual, residual, error)
                               : pl_slabs_run(slabs, pl_measure_residual, pl_measure_residual,
                                              residual, error))) {
            return false;
        }
    }
    return true;
}

bool pl_damped_cycle(const struct pl_slabs *slabs, struct pl_history *history, double *residual,
                     struct pl_error *error)
{
    const size_t intervals = slabs->partition.intervals;
    const struct pl_level *first = pl_slab_at(slabs, 0);
    const struct pl_level *last = pl_slab_at(slabs, slabs->partition.slabs - 1);
    const size_t own = last->first_c + last->count - first->first_c;
    struct damping damping = {slabs, .states = pl_states_create(first->space, own + 1, error),
                              .terms = pl_allocate(intervals + 1, sizeof(double), error)};
    const bool has_memory = damping.states != NULL && damping.terms != NULL;
    double before = 0;
    /* The cycle starts from these steps, so measuring takes none of its own. */
    bool ok = pl_ranks_agree(slabs->ranks, has_memory, error) && has_memory &&
              attempt(slabs, pl_measure_residual, &before, error);
    for (size_t i = 0; ok && i < intervals; i++) {
        damping.terms[i] = pl_slabs_term(slabs, i);
    }
    ok = ok && on_slabs(&damping, save_slab, error) &&
         attempt(slabs, pl_iterate, residual, error) &&
         damp(&damping, before, history, residual, error);
    free(damping.states);
    free(damping.terms);
    return ok;
}
