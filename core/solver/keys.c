/* The keys that a caller of the library sets. They are read like the command's key=value arguments,
 * as a sweep of one run. */
#include "solver/object.h"

#include "base/memory.h"
#include "operator/kernels/spaces.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static void forget_settings(struct pl_caller_keys *keys)
{
    pl_settings_destroy(keys->settings);
    pl_sweep_destroy(keys->sweep);
    keys->settings = NULL;
    keys->sweep = NULL;
}

void pl_caller_keys_free(struct pl_caller_keys *keys)
{
    forget_settings(keys);
    for (size_t i = 0; i < keys->count; i++) {
        free(keys->assignments[i]);
    }
    free((void *)keys->assignments);
}

static struct pl_sweep *sweep_of(char *const *assignments, size_t count,
                                 const struct pintlab_plugin *plugin, struct pl_error *error)
{
    const struct pl_sweep_source source = {
        .overrides = {count, (const char *const *)assignments},
        .plugin = plugin,
        .needs_no_ids = true,
    };
    return pl_sweep_create(&source, error);
}

/* Finds what is wrong with one assignment, whatever the others are. */
static bool check_assignment(char *assignment, struct pl_error *error)
{
    struct pl_sweep *sweep = sweep_of(&assignment, 1, NULL, error);
    if (sweep == NULL) {
        return false;
    }
    const size_t runs = pl_sweep_count(sweep);
    pl_sweep_destroy(sweep);
    PL_REQUIRE(runs == 1, error,
               "%s is a sweep of %zu runs, and a solver holds one; set its values in turn",
               assignment, runs);
    return true;
}

/* The one spelling of a key. An option keeps its own. */
static const char *proper_name(const char *key)
{
    const size_t id = pl_key_find(key);
    return id == pl_key_count() ? key : pl_key_at(id)->name;
}

/* Takes a key's assignment away, and with it all that followed from the keys. */
static void unset(struct pintlab_solver *solver, const char *name)
{
    struct pl_caller_keys *keys = &solver->keys;
    pl_run_clear(&solver->run);
    forget_settings(keys);
    solver->settings = NULL;
    solver->error.message[0] = '\0';
    if (pl_key_find(name) == PL_KEY_SCHEME) {
        keys->plugin = NULL;
    }
    const size_t length = strlen(name);
    for (size_t i = 0; i < keys->count; i++) {
        char *assignment = keys->assignments[i];
        if (strncasecmp(assignment, name, length) == 0 && assignment[length] == '=') {
            keys->assignments[i] = keys->assignments[--keys->count];
            free(assignment);
            return;
        }
    }
}

static bool make_room(struct pl_caller_keys *keys, struct pl_error *error)
{
    char **grown = (char **)realloc((void *)keys->assignments, (keys->count + 1) * sizeof *grown);
    PL_REQUIRE(grown != NULL, error, "out of memory");
    keys->assignments = grown;
    return true;
}

enum pintlab_code pintlab_set(struct pintlab_solver *solver, const char *key, const char *value)
{
    if (key == NULL || strchr(key, '=') != NULL) {
        return PL_REFUSE(solver, "pintlab_set takes a key's name, and then its value");
    }
    const char *name = proper_name(key);
    /* Without a value, any will do to find out whether the key is known. */
    char *assignment = pl_format(&solver->error, "%s=%s", name, value == NULL ? "1" : value);
    if (assignment == NULL || !make_room(&solver->keys, &solver->error)) {
        free(assignment);
        return PINTLAB_FAILED;
    }
    const bool known = pl_key_find(name) != pl_key_count();
    if ((value != NULL || !known) && !check_assignment(assignment, &solver->error)) {
        free(assignment);
        return PINTLAB_BAD_INPUT;
    }
    unset(solver, name);
    if (value == NULL) {
        free(assignment);
    } else {
        solver->keys.assignments[solver->keys.count++] = assignment;
    }
    return PINTLAB_OK;
}

enum pintlab_code pintlab_set_number(struct pintlab_solver *solver, const char *key, double value)
{
    if (key != NULL && !isfinite(value)) {
        return PL_REFUSE(solver, "%s must be a finite number", key);
    }
    return pintlab_set(solver, key, pl_number_format(value).text);
}

enum pintlab_code pintlab_set_scheme(struct pintlab_solver *solver,
                                     const struct pintlab_plugin *plugin)
{
    unset(solver, pl_key_at(PL_KEY_SCHEME)->name);
    solver->keys.plugin = plugin;
    return PINTLAB_OK;
}

bool pl_solver_resolve(struct pintlab_solver *solver)
{
    if (solver->settings != NULL) {
        return true;
    }
    struct pl_caller_keys *keys = &solver->keys;
    struct pl_error *error = &solver->error;
    forget_settings(keys);
    keys->sweep = sweep_of(keys->assignments, keys->count, keys->plugin, error);
    if (keys->sweep != NULL && pl_instruction_set_check(error)) {
        keys->settings = pl_sweep_valid_settings(keys->sweep, error);
    }
    solver->settings = keys->settings;
    return solver->settings != NULL;
}
