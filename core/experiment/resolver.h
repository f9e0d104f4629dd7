/* From one run's values as written to its settings. Every error names its place. */
#ifndef PINTLAB_EXPERIMENT_RESOLVER_H
#define PINTLAB_EXPERIMENT_RESOLVER_H

#include "experiment/catalog.h"
#include "experiment/plan.h"

/* The numbers that follow from the keys, after the slots. */
enum { PL_DX = PL_MAX_SLOTS, PL_DT, PL_CFL_MAX, PL_QUANTITY_COUNT };

struct pl_resolver {
    const struct pl_plan *plan;
    struct pl_catalog *catalog;
    struct pl_settings *settings;
    struct pl_error *error;
    const struct pl_node *given[PL_MAX_SLOTS];
    struct pl_evaluator evaluator; /* knows this run's keys */

    /* A number is worked out when it is first needed, so keys may name each other in any order. */
    bool known[PL_QUANTITY_COUNT];
    double values[PL_QUANTITY_COUNT];
    size_t depth;
    size_t pending[PL_QUANTITY_COUNT];
    const struct pl_key *formula; /* the one that is being read; or NULL */

    bool used[PL_MAX_SLOTS];
    bool relative[PL_MAX_SLOTS]; /* it follows from other keys */
    const struct pl_item *scheme, *coarse_scheme;
};

/* resolve.c */

/* Fills in resolver->settings, given the members up to `given`. */
bool pl_resolve(struct pl_resolver *resolver);

/* Puts the place of the error's key in front of it; or else that of `fallback`, a slot. */
bool pl_resolver_blame(const struct pl_resolver *resolver, size_t fallback);

/* kinds.c: each marks its key as used, and sets the key's text. */

/* The node that is given, or else one with the default. Its text is NULL if there is neither. */
struct pl_node pl_resolve_node(struct pl_resolver *resolver, enum pl_key_id id);
bool pl_resolve_is_word(struct pl_resolver *resolver, enum pl_key_id id);
bool pl_resolve_text(struct pl_resolver *resolver, enum pl_key_id id, const char **text);
bool pl_resolve_choice(struct pl_resolver *resolver, enum pl_key_id id, size_t *index);
bool pl_resolve_formula(struct pl_resolver *resolver, enum pl_key_id id, const char **formula);
bool pl_resolve_real(struct pl_resolver *resolver, enum pl_key_id id, double *value);
bool pl_resolve_whole(struct pl_resolver *resolver, enum pl_key_id id, size_t *value);

/* A number's text, and that of a list of numbers, in the settings' arena. */
const char *pl_number_text(struct pl_resolver *resolver, double value);
const char *pl_numbers_text(struct pl_resolver *resolver, const double *values, size_t count);

/* quantity.c */

/* The value of a numeric slot, or of PL_DX, PL_DT or PL_CFL_MAX. */
bool pl_resolve_quantity(struct pl_resolver *resolver, size_t quantity, double *value);
bool pl_resolver_evaluate(void *resolver, const char *text, double *value, struct pl_error *error);
bool pl_resolver_lookup(void *resolver, const char *name, double *value, struct pl_error *error);

/* schemes.c: each may be called more than once. */

bool pl_resolve_scheme(struct pl_resolver *resolver);
bool pl_resolve_cfl_limit(struct pl_resolver *resolver, double *limit);

/* options.c */

/* The option that a scheme of the run declares under a name; false if there is none. */
bool pl_resolver_declared(const struct pl_resolver *resolver, const char *name,
                          struct pl_declared_option *option);

/* Sets the problem's options to those of the schemes that are loaded so far. */
bool pl_resolve_options(struct pl_resolver *resolver, struct pl_problem *problem);

/* strategy.c */

bool pl_resolve_strategy(struct pl_resolver *resolver); /* with coarse_scheme */
bool pl_resolve_coarse_options(struct pl_resolver *resolver);

#endif
