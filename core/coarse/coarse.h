/* Choosing the coarse steppers Psi. */
#ifndef PINTLAB_COARSE_COARSE_H
#define PINTLAB_COARSE_COARSE_H

#include "analysis/analysis.h"
#include "base/key.h"
#include "base/messages.h"
#include "coarse/cache.h"
#include "mgrit/method.h"
#include "mgrit/parallel/ranks.h"
#include "mgrit/system.h"
#include "scheme/discretization.h"

/* The table of strategies; coarse/strategy.h says what one is. */
struct pl_strategy;
size_t pl_strategy_count(void);
const struct pl_strategy *pl_strategy_at(size_t index);

enum { PL_MAX_STRATEGY_KEYS = 8 };

/* Phi and each level's Psi, as matrices on the periodic grid. */
struct pl_operators {
    struct pl_grid grid;     /* has no dimensions where a file does not say */
    size_t count;            /* of levels; 0 unless all of them are circulant */
    size_t m[PL_MAX_LEVELS]; /* from level l to l + 1; 0 where a file does not say */
    struct pl_operator levels[PL_MAX_LEVELS]; /* [0] is Phi, and empty where a file lacks it */
};

void pl_operators_free(struct pl_operators *operators);

/* A strategy and the values of its keys. Borrows what it points to. */
struct pl_coarse_options {
    const struct pl_strategy *strategy;
    struct pl_key_value values[PL_MAX_STRATEGY_KEYS]; /* one for each of its keys */
    size_t space_factors[PL_MAX_LEVELS]; /* the nx of level l over that of l + 1; 0 counts as 1 */
};

/* What Psi is chosen from. */
struct pl_coarse_request {
    const struct pl_discretization *fine;
    const struct pl_timeline *timeline;
    const struct pl_method *method;
    const struct pl_coarse_options *options;
    struct pl_ranks *ranks; /* that will share the solve; or NULL */
    /* As in pl_analysis. pl_hierarchy_create finds it for a time-periodic problem. */
    size_t periods;
};

/* Whether Phi is circulant and the grid periodic, so that each Fourier mode evolves by itself. */
bool pl_has_spectrum(const struct pl_discretization *fine);

/* Whether each Fourier mode is a time-periodic problem of its own. */
bool pl_has_periodic_modes(const struct pl_discretization *fine);

/* Finds bad input without fitting anything, and sets the error's key. */
bool pl_coarse_validate(const struct pl_coarse_request *request, struct pl_error *error);

/* About the bytes that Psi needs on one of `ranks` processes. */
double pl_coarse_bytes(const struct pl_coarse_request *request, size_t ranks);

/* The request and its operators as core/analysis takes them. Borrows from both. */
struct pl_analysis pl_coarse_analysis(const struct pl_coarse_request *request,
                                      const struct pl_operators *operators);

enum { PL_SHOWN_ROWS = 4 };

/* Some rows of the first interval's Phi^m and Psi; of a system, its first component's. */
struct pl_shown_rows {
    size_t points[PL_SHOWN_ROWS];
    struct pl_stencil ideal[PL_SHOWN_ROWS], psi[PL_SHOWN_ROWS]; /* empty where none was learnt */
};

/* What learning Psi by stepping took and found. */
struct pl_probing {
    double fine_steps;
    double seconds, busiest_seconds; /* during the cycles: in all intervals, and in the dearest */
    double entries[PL_MAX_LEVELS];   /* in the widest row of each level; 0 where none was learnt */
    double estimate;                 /* of the bound of the first two levels; or NaN */
    struct pl_shown_rows shown;
};

/* The steppers of all levels. */
struct pl_hierarchy {
    struct pl_system system;       /* lacks only `initial` */
    struct pl_operators operators; /* a view of the steppers' own */
    struct pl_probing probing;
    /* The time that it took. A cached Psi counts at what it first took, so that this does not
     * depend on the order of the runs. */
    double seconds;
    struct pl_messages messages;
    struct pl_cache *cache;                                      /* or NULL */
    struct pl_stepper *steppers[PL_MAX_LEVELS], *periodic_solve; /* the system's, owned here */
};

/* Collective, for a valid request. It borrows the request's schemes and problem. */
struct pl_hierarchy *pl_hierarchy_create(const struct pl_coarse_request *request,
                                         struct pl_cache *cache, struct pl_error *error);
void pl_hierarchy_destroy(struct pl_hierarchy *hierarchy); /* takes NULL */

/* For a time-periodic problem. `values`, in the natural layout, are near the state to which the
 * fine steps return after a period. One Newton step takes them there. */
bool pl_refine_periodic_start(const struct pl_coarse_request *request, const struct pl_stepper *phi,
                              double *values, struct pl_error *error);

/* Whether Psi is learnt during the cycles. Such a hierarchy serves one solve, and no analysis. */
bool pl_follows_iterate(const struct pl_coarse_options *options,
                        const struct pl_timeline *timeline);

/* Collective, after a solve: brings `probing` up to date. */
void pl_hierarchy_count_probes(struct pl_hierarchy *hierarchy,
                               const struct pl_coarse_request *request);

/* The columns of these names; NaN where they do not apply. */
double pl_coarse_nonzeros(const struct pl_hierarchy *hierarchy);
double pl_operator_complexity(const struct pl_hierarchy *hierarchy);

#endif
