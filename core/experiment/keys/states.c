/* The keys that give states: initial_file, and guess with guess_file. */
#include "experiment/keys/resolver.h"

#include "plugin/initial.h"

static bool read_states(struct pl_resolver *resolver, size_t id, struct pl_saved_states *states)
{
    const struct pl_node *node = resolver->given[id];
    const char *path;
    if (!pl_resolve_text(resolver, id, &path)) {
        return false;
    }
    struct pl_grid grid = resolver->settings->problem.grid;
    grid.components = pl_scheme_descriptor(resolver->settings->scheme)->components;
    const struct pl_item *item = pl_catalog_states(
        resolver->catalog, node, &grid, id == PL_KEY_GUESS_FILE, states, resolver->error);
    if (item == NULL) {
        return pl_node_blame(node, pl_key_at(id)->name, resolver->error);
    }
    pl_resolver_add_file(resolver, id, item->path);
    return true;
}

bool pl_resolve_initial(struct pl_resolver *resolver)
{
    struct pl_problem *problem = &resolver->settings->problem;
    const struct pl_node *formula = resolver->given[PL_KEY_INITIAL];
    const struct pl_node *file = resolver->given[PL_KEY_INITIAL_FILE];
    if (file != NULL) {
        PL_REQUIRE_AT(formula == NULL, file, resolver->error,
                      "initial and initial_file both give the initial value; remove one, or set it "
                      "to null");
        return read_states(resolver, PL_KEY_INITIAL_FILE, &problem->initial_state);
    }
    if (formula != NULL) {
        return pl_resolve_formula(resolver, PL_KEY_INITIAL, &problem->initial);
    }
    if (!pl_scheme_has_initial(resolver->scheme->scheme)) {
        problem->initial = pl_initial_default(problem->grid.dimensions);
        resolver->settings->text[PL_KEY_INITIAL] = problem->initial;
    }
    return true;
}

bool pl_resolve_guess(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    const struct pl_problem *problem = &settings->problem;
    const struct pl_node *node = resolver->given[PL_KEY_GUESS];
    struct pl_error *error = resolver->error;
    size_t index;
    if (!pl_resolve_choice(resolver, PL_KEY_GUESS, &index)) {
        return false;
    }
    const enum pl_guess guess = settings->method.guess = (enum pl_guess)index;
    PL_REQUIRE_AT(guess != PL_GUESS_SEQUENTIAL || !problem->time_periodic, node, error,
                  "guess: sequential steps from an initial value, and time_periodic has none; use "
                  "guess: nested, or levels: 1");
    PL_REQUIRE_AT(guess != PL_GUESS_PLUGIN || pl_scheme_descriptor(settings->scheme)->guess != NULL,
                  node, error,
                  "guess: plugin needs the callback .guess, which '%s' lacks; choose another guess",
                  pl_scheme_name(settings->scheme));
    PL_REQUIRE_AT(guess != PL_GUESS_FILE || resolver->given[PL_KEY_GUESS_FILE] != NULL, node, error,
                  "guess: file needs guess_file, the path of a solution.npy from save: all");
    return guess != PL_GUESS_FILE ||
           read_states(resolver, PL_KEY_GUESS_FILE, &settings->guess_states);
}

bool pl_saved_states_fit(const struct pl_settings *settings, size_t points, struct pl_error *error)
{
    const struct pl_saved_states *initial = &settings->problem.initial_state;
    const struct pl_saved_states *guess = &settings->guess_states;
    const bool has_y = settings->problem.grid.dimensions > 1;
    PL_REQUIRE_KEY(initial->count == 0 || initial->points == points, error, "initial_file",
                   "initial_file '%s' has states of %zu values, and this run of %zu; %s",
                   settings->text[PL_KEY_INITIAL_FILE], initial->points, points,
                   has_y ? "set nx and ny to fit its shape, which is read as (ny, nx)"
                         : "set nx as it was in the run that saved it");
    const size_t count = settings->problem.nt + 1;
    PL_REQUIRE_KEY(guess->count == 0 || (guess->count == count && guess->points == points), error,
                   "guess_file",
                   "guess_file '%s' has %zu state%s of %zu values, and this run needs nt + 1 = %zu "
                   "of %zu, as save: all writes them",
                   settings->text[PL_KEY_GUESS_FILE], guess->count, guess->count == 1 ? "" : "s",
                   guess->points, count, points);
    return true;
}
