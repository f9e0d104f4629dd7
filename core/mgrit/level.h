/* One level of one time slab. The cycle runs on each slab as if it were the whole time axis; only
 * traversal.c knows that there are neighbours. A level's equations are x_n = step(x_{n-1}) + g_n.
 */
#ifndef PINTLAB_MGRIT_LEVEL_H
#define PINTLAB_MGRIT_LEVEL_H

#include "mgrit/history.h"
#include "mgrit/parallel/link.h"
#include "mgrit/system.h"

/* What one thread uses for all its slabs. */
struct pl_thread {
    const struct pl_system *system;
    const struct pl_method *method;
    const double *zero;
    double *scratch[3];
    double *periodic_start;        /* the state at time point 0 of a periodic problem */
    bool mixes_spaces;             /* so that a state's padding may hold another level's values */
    void *work[PL_MAX_LEVELS + 1]; /* for each level's stepper, then the periodic solve */
    size_t opened;                 /* how many of these are open */
    void *guess_work;              /* for the system's guess, once that is open */
    bool has_guess_work;
    struct pl_link *inboxes;  /* for each level: from another thread, or another rank */
    struct pl_link *outboxes; /* for each level: to another rank */
    double *pages;            /* all its states, which it is the first to write */
    size_t bytes;
    double scale; /* multiplies the terms of a norm; 1 unless their squares are out of range */
    /* After a failed step, a thread steps no more but still serves its neighbours. */
    bool failed;
    bool forgives; /* a step that fails gives NaN instead, and so does any step from there */
    struct pl_error error;
};

struct pl_level {
    struct pl_thread *thread;
    struct pl_level *finer, *coarser; /* NULL at the ends */
    const struct pl_level *next;      /* on level 0, the thread's next slab; or NULL */
    size_t index, m;
    const struct pl_stepper *stepper;
    const struct pl_space *space; /* the stepper's */
    struct pl_relaxation relaxation;
    struct pl_link *left, *right; /* NULL where the slab has no part in this level */
    size_t begin, end;            /* it owns the time points begin + 1 ... end */
    size_t first_c, count;        /* its C-points are (first_c + i) m for i < count */

    const double *start; /* x_0, unless the problem is periodic */
    const double *g;     /* one state for each time point; NULL for none */

    /* Only C-points are stored; the coarsest of several levels has none. */
    double *u;          /* the iterate */
    double *w;          /* what stepping from the C-point before gives; then the coarse level's g */
    double *squares;    /* on level 0, the squared residual of each interval, and of the rest */
    double *restricted; /* R u, where the coarser level has another space; or NULL */
    double *previous;   /* on level 0, u before the cycle, where the jump is measured; or NULL */
    atomic_size_t next_shared; /* in a shared F-relaxation, the next interval to take; 0 before */
    bool is_relaxed;           /* whether w belongs to the present u */
    bool is_error; /* x is the finer iterate's error; otherwise x replaces that iterate */
};

static inline double *pl_level_state(const struct pl_level *level, double *states, size_t i)
{
    return states + i * level->space->length;
}

/* The finer level's iterate at this level's time point n. */
static inline double *pl_level_finer_iterate(const struct pl_level *level, size_t n)
{
    return pl_level_state(level->finer, level->finer->u, n - level->finer->first_c);
}

/* The iterate at C-point i, as a state of the coarser level. */
static inline double *pl_level_restricted(const struct pl_level *level, size_t i)
{
    return pl_level_state(level->coarser, level->restricted != NULL ? level->restricted : level->u,
                          i);
}

#endif
