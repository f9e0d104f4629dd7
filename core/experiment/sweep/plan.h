/* The shape of an experiment: which keys take which values, and which of them vary fastest. */
#ifndef PINTLAB_EXPERIMENT_SWEEP_PLAN_H
#define PINTLAB_EXPERIMENT_SWEEP_PLAN_H

#include "experiment/sweep/sweep.h"
#include "input/arena.h"
#include "input/document.h"
#include "input/value.h"

/* The options that an experiment gives get the ids after those of the keys. */
enum { PL_MAX_OPTIONS = 64, PL_MAX_IDS = PL_MAX_KEYS + PL_MAX_OPTIONS };

struct pl_swept_key {
    size_t id;
    const struct pl_node *key, *written; /* the latter is the whole value, with its ranges */
    size_t count;
    const struct pl_node *const *values;
};

/* The top level, or a case. */
struct pl_block {
    size_t count;
    struct pl_swept_key *axes;
    size_t first_run; /* of a case */
};

struct pl_plan {
    struct pl_arena *arena;
    size_t range_room; /* the bytes that ranges may still take */
    size_t document_count;
    struct pl_document **documents;
    const char *path; /* or NULL */

    size_t key_count; /* with the options */
    const char *names[PL_MAX_IDS];
    const struct pl_node *first_key[PL_MAX_IDS]; /* where each is first given; or NULL */
    const struct pl_node *report[PL_REPORT_KEY_COUNT], *case_list; /* each may be NULL */

    struct pl_block top;
    size_t before_cases; /* the axes of `top` that are written above the cases */
    size_t case_count;   /* at least 1 */
    struct pl_block *cases;
    size_t run_count;
};

/* Free the plan in any case. */
bool pl_plan_read(const struct pl_sweep_source *source, struct pl_plan *plan,
                  struct pl_error *error);
void pl_plan_free(struct pl_plan *plan);

/* What follows the prefix in "option.NAME"; NULL for any other name. */
const char *pl_option_name(const char *key);

/* The id of a key or an option; `key_count` if it has none. */
size_t pl_plan_find(const struct pl_plan *plan, const char *name);
size_t pl_plan_find_option(const struct pl_plan *plan, const char *name); /* without the prefix */

/* The axes of a case with those of the top level, as written. Returns how many there are. */
size_t pl_plan_axes(const struct pl_plan *plan, size_t case_index,
                    const struct pl_swept_key *axes[PL_MAX_IDS]);

/* Numbers the runs, and fails if they are too many. */
bool pl_plan_count(struct pl_plan *plan, struct pl_error *error);

/* Each key's value in a run; NULL where it is not given. */
void pl_plan_run(const struct pl_plan *plan, size_t index, const struct pl_node *given[PL_MAX_IDS]);

#endif
