/* The keys of an experiment, each declared once. Their order is that of the help, the manual and
 * the columns of results.csv. */
#ifndef PINTLAB_EXPERIMENT_KEYS_KEYS_H
#define PINTLAB_EXPERIMENT_KEYS_KEYS_H

#include "base/key.h"

/* A key's id is its position. The keys after these, the strategies' first, are found by name. */
enum {
    PL_KEY_SCHEME,
    PL_KEY_NX,
    PL_KEY_NY,
    PL_KEY_NT,
    PL_KEY_CFL,
    PL_KEY_FINAL_TIME,
    PL_KEY_START_TIME,
    PL_KEY_TIME_MAP,
    PL_KEY_SPEED,
    PL_KEY_SPEED_Y, /* PL_KEY_SPEED + a is the speed along axis a */
    PL_KEY_FORM,
    PL_KEY_DIFFUSION,
    PL_KEY_REACTION,
    PL_KEY_SOURCE,
    PL_KEY_INITIAL,
    PL_KEY_INITIAL_FILE,
    PL_KEY_BOUNDARY,
    PL_KEY_INFLOW,
    PL_KEY_TIME_PERIODIC,
    PL_KEY_TABLEAU,
    PL_KEY_STENCIL,
    PL_KEY_M,
    PL_KEY_LEVELS,
    PL_KEY_SPACE_COARSENING,
    PL_KEY_RELAXATION,
    PL_KEY_RELAXATION_WEIGHT,
    PL_KEY_CYCLE,
    PL_KEY_GUESS,
    PL_KEY_GUESS_FILE,
    PL_KEY_SEED,
    PL_KEY_STOP,
    PL_KEY_TOLERANCE,
    PL_KEY_ABSOLUTE_TOLERANCE,
    PL_KEY_MAX_ITERATIONS,
    PL_KEY_COARSE,
};

enum { PL_MAX_KEYS = 64 };

/* A plugin's options are keys too: this, and then the option's name. */
#define PL_OPTION_PREFIX "option."

size_t pl_key_count(void);
const struct pl_key *pl_key_at(size_t id); /* NULL past the last */

/* Regardless of letter case, and of '_' or '-'. pl_key_count() if there is no such key. */
size_t pl_key_find(const char *name);

/* What to write for a name that papers and other codes use, such as dt; NULL for any other. */
const char *pl_key_advice(const char *name);

size_t pl_key_word_count(const struct pl_key *key);

/* The default, for the help and the manual. */
const char *pl_key_default(const struct pl_key *key);

/* `text` is the key's value in a run, in its one spelling. */
bool pl_key_counts_in_id(const struct pl_key *key, bool given, const char *text);

#endif
