/* From one run's values as written to its settings. Every error names its place.
 *
 * Each file below calls only those above it. Keys may name each other, so the one way back is
 * `evaluator`, which every number is read through. */
#ifndef PINTLAB_EXPERIMENT_KEYS_RESOLVER_H
#define PINTLAB_EXPERIMENT_KEYS_RESOLVER_H

#include "experiment/catalog.h"
#include "experiment/sweep/plan.h"

/* The numbers that follow from the keys, after the ids. A quantity is either. */
enum { PL_DX = PL_MAX_IDS, PL_DY, PL_DT, PL_CFL_MAX, PL_QUANTITY_COUNT };

struct pl_resolver {
    const struct pl_plan *plan;
    struct pl_catalog *catalog;
    struct pl_settings *settings;
    struct pl_error *error;
    const struct pl_node *given[PL_MAX_IDS];
    struct pl_evaluator evaluator; /* knows this run's keys */

    /* A number is worked out when it is first needed, so keys may name each other in any order. */
    bool known[PL_QUANTITY_COUNT];
    double values[PL_QUANTITY_COUNT];
    size_t depth;
    size_t pending[PL_QUANTITY_COUNT];

    bool used[PL_MAX_IDS];
    bool relative[PL_MAX_IDS];              /* it follows from other keys */
    const char *file_identity[PL_MAX_KEYS]; /* for the id, where the key names a file; else NULL */
    const struct pl_item *scheme, *second_scheme;
};

/* resolver.c. Here and below, reading a key marks it as used and sets its text. */

/* Puts the place of the error's option or key in front of it; or else that of the key `fallback`.
 * Returns false. */
bool pl_resolver_blame(const struct pl_resolver *resolver, size_t fallback);

/* The node that is given, or else one with the default. Its text is NULL if there is neither. */
struct pl_node pl_resolve_node(struct pl_resolver *resolver, size_t id);
bool pl_resolve_is_word(struct pl_resolver *resolver, size_t id);
bool pl_resolve_text(struct pl_resolver *resolver, size_t id, const char **text);
bool pl_resolve_choice(struct pl_resolver *resolver, size_t id, size_t *index);

size_t pl_resolve_dimensions(struct pl_resolver *resolver); /* 2 with ny, and else 1 */

/* Notes the file that a key names, whose contents then count in the run's id. */
void pl_resolver_add_file(struct pl_resolver *resolver, size_t id, const char *path);

/* The same for a plugin, by the bytes that were loaded. One that is shipped counts by its name. */
void pl_resolver_add_plugin(struct pl_resolver *resolver, size_t id, const struct pl_item *item);

/* A number's text, in the settings' arena. */
const char *pl_number_text(struct pl_resolver *resolver, double value);

/* schemes.c */

bool pl_resolve_scheme(struct pl_resolver *resolver); /* may be called more than once */

/* The options of the schemes that are loaded so far, the fine one's first. False past the last. */
bool pl_resolver_option(const struct pl_resolver *resolver, size_t index,
                        struct pl_declared_option *option);

/* The default of the number that they declare under this name; NULL if they declare none. */
const char *pl_resolver_number_default(const struct pl_resolver *resolver, const char *name);

/* quantity.c */

const char *pl_quantity_name(const struct pl_resolver *resolver, size_t quantity);
bool pl_resolve_quantity(struct pl_resolver *resolver, size_t quantity, double *value);
bool pl_resolve_real(struct pl_resolver *resolver, size_t id, double *value);
bool pl_resolve_whole(struct pl_resolver *resolver, size_t id, size_t *value);

bool pl_resolve_grid(struct pl_resolver *resolver, struct pl_grid *grid);

/* The problem cut down to its grid and its start time, and how many of its points a search for
 * the largest speed visits. */
bool pl_resolve_start(struct pl_resolver *resolver, struct pl_problem *start);
enum { PL_START_SAMPLES = 1 << 24 };

/* The text of a key or an option that is given; NULL on failure. */
const char *pl_resolve_given(struct pl_resolver *resolver, size_t id, bool is_number);

/* A run has the options that its schemes declare, and ignores the others. */
bool pl_resolve_options(struct pl_resolver *resolver, struct pl_problem *problem);

/* variables.c */

bool pl_resolver_evaluate(void *resolver, const char *text, double *value, struct pl_error *error);
bool pl_resolve_formula(struct pl_resolver *resolver, size_t id, const char **formula);

/* levels.c */

/* Fills all PL_MAX_LEVELS factors. Those after the first `count` repeat the last. */
bool pl_resolve_factors(struct pl_resolver *resolver, size_t id, size_t *factors, size_t *count);
bool pl_resolve_relaxations(struct pl_resolver *resolver); /* with their weights */

/* strategy.c */

bool pl_resolve_strategy(struct pl_resolver *resolver); /* with its keys that name a plugin */
bool pl_resolve_coarse_options(struct pl_resolver *resolver);

/* time_axis.c */

bool pl_resolve_time_axis(struct pl_resolver *resolver); /* after nt and the speed */

/* states.c */

bool pl_resolve_initial(struct pl_resolver *resolver);
bool pl_resolve_guess(struct pl_resolver *resolver); /* after the problem */

/* Whether the files have the shapes that a run with states of `points` values needs. */
bool pl_saved_states_fit(const struct pl_settings *settings, size_t points, struct pl_error *error);

/* resolve.c */

/* Fills in resolver->settings, given the members up to `evaluator`. */
bool pl_resolve(struct pl_resolver *resolver);

#endif
