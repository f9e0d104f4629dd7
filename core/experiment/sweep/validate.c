/* The whole sweep is checked before anything runs. */
#include "experiment/sweep/object.h"

#include "base/names.h"

#include <string.h>

/* What the runs so far have made use of. */
struct usage {
    bool used[PL_MAX_IDS];
    bool meant[PL_MAX_IDS]; /* it is given, and not as its default */
    size_t option_count;
    const char **options; /* "option.NAME", in the plugins' spelling */
};

static bool note_option(struct pl_plan *plan, const char *name, struct usage *usage,
                        struct pl_error *error)
{
    for (size_t i = 0; i < usage->option_count; i++) {
        if (pl_name_equal(pl_option_name(usage->options[i]), name)) {
            return true;
        }
    }
    usage->options = pl_arena_extend(&plan->arena, usage->options, usage->option_count,
                                     sizeof *usage->options, error);
    const char *key = pl_arena_format(&plan->arena, error, PL_OPTION_PREFIX "%s", name);
    if (usage->options == NULL || key == NULL) {
        return false;
    }
    usage->options[usage->option_count++] = key;
    return true;
}

static bool note_usage(struct pl_plan *plan, const struct pl_resolver *resolver,
                       struct usage *usage)
{
    for (size_t id = 0; id < plan->key_count; id++) {
        const struct pl_node *node = resolver->given[id];
        const char *usual = id < pl_key_count() ? pl_key_at(id)->default_value : NULL;
        usage->used[id] |= node != NULL && resolver->used[id];
        usage->meant[id] |= node != NULL && (usual == NULL || strcmp(node->text, usual) != 0);
    }
    const struct pl_problem *problem = &resolver->settings->problem;
    for (size_t i = 0; i < problem->option_count; i++) {
        if (!note_option(plan, problem->options[i].name, usage, resolver->error)) {
            return false;
        }
    }
    return true;
}

static bool check_run(const struct pl_sweep *sweep, const struct pl_resolver *resolver,
                      size_t index, pl_run_visitor *visit, void *context)
{
    const struct pl_settings *settings = resolver->settings;
    struct pl_error *error = resolver->error;
    struct pl_discretization *fine =
        pl_discretization_create(settings->scheme, &settings->problem, error);
    const struct pl_coarse_request request = pl_settings_request(settings, fine);
    bool check_coarse = true;
    const bool valid =
        fine != NULL && pl_saved_states_fit(settings, pl_discretization_space(fine)->size, error) &&
        (visit == NULL || visit(context, index, settings, fine, &check_coarse, error)) &&
        (!check_coarse || pl_coarse_validate(&request, error));
    pl_discretization_destroy(fine);
    return valid || pl_resolver_blame(resolver, PL_KEY_SCHEME) ||
           pl_sweep_name_run(sweep, resolver);
}

/* Refuses an option that no scheme declares, and gives the other options their plugin's
 * spelling. */
static bool settle_options(struct pl_sweep *sweep, const struct usage *usage,
                           struct pl_error *error)
{
    struct pl_plan *plan = &sweep->plan;
    const struct pl_names options = {usage->option_count, usage->options};
    const char *names[PL_MAX_OPTIONS];
    const size_t count = options.count < PL_MAX_OPTIONS ? options.count : PL_MAX_OPTIONS;
    for (size_t i = 0; i < count; i++) {
        names[i] = pl_option_name(options.names[i]);
    }
    for (size_t id = pl_key_count(); id < plan->key_count; id++) {
        const char *name = plan->names[id];
        const size_t index = pl_name_find(name, options.names, options.count);
        PL_REQUIRE_AT(index<options.count, plan->first_key[id], error,
                            "no scheme of this experiment has %.100s; %s", name, count> 0
                          ? pl_suggest(pl_option_name(name), names, count).text
                          : "remove it, since they take no options");
        plan->names[id] = options.names[index];
    }
    return pl_sweep_read_report(sweep, &options, error);
}

size_t pl_sweep_run_in_validation(const struct pl_sweep *sweep)
{
    return sweep->run_in_validation;
}

/* Unless `first` is NULL, it receives the first run's settings, also after a failure. */
static bool validate(struct pl_sweep *sweep, pl_run_visitor *visit, void *context,
                     struct pl_settings **first, struct pl_error *error)
{
    struct pl_plan *plan = &sweep->plan;
    struct usage usage = {0};
    for (size_t index = 0; index < plan->run_count; index++) {
        sweep->run_in_validation = index;
        struct pl_resolver resolver;
        const bool valid = pl_sweep_resolve(sweep, index, &resolver, error) &&
                           note_usage(plan, &resolver, &usage) &&
                           check_run(sweep, &resolver, index, visit, context);
        if (index == 0 && first != NULL) {
            *first = resolver.settings;
        } else {
            pl_settings_destroy(resolver.settings);
        }
        if (!valid) {
            return false;
        }
    }
    sweep->warnings[0] = '\0';
    for (size_t id = 0; id < plan->key_count; id++) {
        if (usage.meant[id] && !usage.used[id]) {
            pl_message_add(sweep->warnings, "No run uses the key %s.", plan->names[id]);
        }
    }
    return settle_options(sweep, &usage, error);
}

bool pl_sweep_validate(struct pl_sweep *sweep, pl_run_visitor *visit, void *context,
                       struct pl_error *error)
{
    return validate(sweep, visit, context, NULL, error);
}

struct pl_settings *pl_sweep_valid_settings(struct pl_sweep *sweep, struct pl_error *error)
{
    struct pl_settings *settings = NULL;
    if (!validate(sweep, NULL, NULL, &settings, error)) {
        pl_settings_destroy(settings);
        return NULL;
    }
    return settings;
}
