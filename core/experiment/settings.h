/* One run, with every key resolved. sweep.h makes these. */
#ifndef PINTLAB_EXPERIMENT_SETTINGS_H
#define PINTLAB_EXPERIMENT_SETTINGS_H

#include "base/messages.h"
#include "coarse/coarse.h"
#include "experiment/keys/keys.h"

enum pl_save { PL_SAVE_NONE, PL_SAVE_FINAL, PL_SAVE_ALL };

enum { PL_MAX_RUN_FILES = 5 };

struct pl_arena;

/* Borrows its schemes, operators and states from the sweep, which must outlive it. */
struct pl_settings {
    const struct pl_scheme *scheme;
    const struct pl_scheme *second_scheme; /* another that a strategy's key names; or NULL */
    struct pl_problem problem; /* its options are all that the schemes declare, with defaults */
    const char **option_keys;  /* "option.NAME" for each of those */
    struct pl_coarsening coarsening;
    struct pl_timeline timeline;         /* what `coarsening` makes of nt */
    struct pl_method method;             /* with `threads` */
    struct pl_saved_states guess_states; /* of guess_file */
    struct pl_coarse_options coarse;
    double cfl_limit; /* the scheme's; NaN if it is not known */
    bool is_over_cfl_limit;
    enum pl_save save;
    bool compare, track_error;
    double timeout;    /* seconds; 0 for none */
    const char *label; /* "" for none */

    /* Each key's value in one spelling, so that equal runs have equal texts. It is "" where the
     * run does not use the key, and for `threads` and `timeout` where they are not given. */
    const char *text[PL_MAX_KEYS];

    /* What a table calls the value: `text`, or for a swept value that follows from other keys,
     * such as 0.5*cfl_max or max, what was written. */
    const char *heading[PL_MAX_KEYS];

    /* What stands for the value in the run's id: `text`; "" where the key does not count; a shipped
     * plugin's own name; or "/" for one of `files`, whose contents count in place of its name. */
    const char *identity[PL_MAX_KEYS];

    /* The files that it reads, but for shipped plugins, as paths that can be opened. */
    size_t file_count;
    const char *files[PL_MAX_RUN_FILES];
    const char *file_keys[PL_MAX_RUN_FILES]; /* the key that names each */
    uint64_t file_hashes[PL_MAX_RUN_FILES];  /* of their contents */

    struct pl_messages messages; /* its warnings */
    struct pl_arena *arena;      /* holds all of this */
};

void pl_settings_destroy(struct pl_settings *settings); /* takes NULL */

/* The text of a key or of "option.NAME"; "" for an option that it lacks, NULL for other names. */
const char *pl_settings_text(const struct pl_settings *settings, const char *key);

/* What Psi is chosen from, given the discretization of these settings. */
struct pl_coarse_request pl_settings_request(const struct pl_settings *settings,
                                             const struct pl_discretization *fine);

#endif
