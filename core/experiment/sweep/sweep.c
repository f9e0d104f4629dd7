#include "experiment/sweep/object.h"

#include "base/memory.h"

#include <stdlib.h>

static bool holds_text(const struct pl_node *node, const char *text)
{
    bool found = pl_name_equal(node->text, text);
    for (size_t i = 0; !found && i < node->count; i++) {
        found = holds_text(node->items[i], text);
    }
    return found;
}

/* Even where an override replaces it. */
static bool is_written(const struct pl_plan *plan, const char *text)
{
    const struct pl_names report_keys = {PL_REPORT_KEY_COUNT, pl_report_keys};
    bool found = false;
    for (size_t d = 0; d < plan->document_count; d++) {
        const struct pl_node *root = pl_document_root(plan->documents[d]);
        for (size_t i = 0; !found && i < root->count; i++) {
            found = !pl_names_have(report_keys, root->keys[i]->text) &&
                    holds_text(root->items[i], text);
        }
    }
    return found;
}

bool pl_sweep_overrides_value(const struct pl_sweep *sweep, const char *text)
{
    const struct pl_plan *plan = &sweep->plan;
    bool kept = false;
    for (size_t c = 0; !kept && c < plan->case_count; c++) {
        const struct pl_swept_key *axes[PL_MAX_IDS];
        for (size_t i = pl_plan_axes(plan, c, axes); !kept && i-- > 0;) {
            kept = holds_text(
                &(struct pl_node){.text = "", .count = axes[i]->count, .items = axes[i]->values},
                text);
        }
    }
    return !kept && pl_key_find(text) == pl_key_count() && is_written(plan, text);
}

/* A key's default and its words count too, whatever the experiment gives. */
static bool has_value(const void *context, const char *text)
{
    bool found = is_written(context, text);
    for (size_t id = 0; !found && id < pl_key_count(); id++) {
        const struct pl_key *key = pl_key_at(id);
        found = pl_names_have((struct pl_names){key->default_value != NULL, &key->default_value},
                              text) ||
                pl_names_have((struct pl_names){pl_key_word_count(key), key->words}, text);
    }
    return found;
}

bool pl_sweep_read_report(struct pl_sweep *sweep, const struct pl_names *options,
                          struct pl_error *error)
{
    struct pl_plan *plan = &sweep->plan;
    const size_t count = plan->key_count + (options != NULL ? options->count : 0);
    const char **keys = pl_arena_allocate(&plan->arena, count, sizeof *keys, error);
    if (keys == NULL || !pl_layout_find_swept(plan, &sweep->layout, error)) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        keys[i] = options == NULL || i < plan->key_count ? plan->names[i]
                                                         : options->names[i - plan->key_count];
    }
    size_t value_counts[PL_MAX_IDS];
    const struct pl_names swept = sweep->layout.swept;
    for (size_t i = 0; i < swept.count; i++) {
        value_counts[i] = sweep->layout.most_values[pl_plan_find(plan, swept.names[i])];
    }
    const struct pl_report_subject subject = {
        {count, keys}, sweep->results, options == NULL, swept, value_counts, has_value, plan};
    return pl_report_spec_read(plan->report, &subject, &plan->arena, &sweep->report, error);
}

struct pl_sweep *pl_sweep_create(const struct pl_sweep_source *source, struct pl_error *error)
{
    struct pl_sweep *sweep = pl_allocate(1, sizeof *sweep, error);
    if (sweep == NULL) {
        return NULL;
    }
    sweep->needs_no_ids = source->needs_no_ids;
    sweep->results = source->results;
    if (!pl_plan_read(source, &sweep->plan, error) || !pl_sweep_read_report(sweep, NULL, error)) {
        pl_sweep_destroy(sweep);
        return NULL;
    }
    sweep->catalog.experiment = sweep->plan.path;
    sweep->catalog.plugin = source->plugin;
    sweep->catalog.confined = source->confined;
    return sweep;
}

void pl_sweep_destroy(struct pl_sweep *sweep)
{
    if (sweep != NULL) {
        pl_catalog_free(&sweep->catalog);
        pl_plan_free(&sweep->plan);
        free(sweep);
    }
}

size_t pl_sweep_count(const struct pl_sweep *sweep)
{
    return sweep->plan.run_count;
}

struct pl_names pl_sweep_swept(const struct pl_sweep *sweep)
{
    return sweep->layout.swept;
}

const struct pl_report_spec *pl_sweep_report(const struct pl_sweep *sweep)
{
    return &sweep->report;
}

const char *pl_sweep_warnings(const struct pl_sweep *sweep)
{
    return sweep->warnings;
}

bool pl_sweep_name_run(const struct pl_sweep *sweep, const struct pl_resolver *resolver)
{
    char values[PL_MESSAGE_SIZE] = "";
    const struct pl_names swept = sweep->layout.swept;
    for (size_t i = 0; i < swept.count; i++) {
        const struct pl_node *node = resolver->given[pl_plan_find(&sweep->plan, swept.names[i])];
        if (node != NULL && node->kind == PL_NODE_SCALAR) {
            pl_message_add(values, "%s=%s", swept.names[i], node->text);
        }
    }
    if (values[0] != '\0') {
        pl_message_add(resolver->error->message, "(in the run with %s)", values);
    }
    return false;
}

static bool open_resolver(struct pl_sweep *sweep, size_t index, struct pl_resolver *resolver,
                          struct pl_error *error)
{
    struct pl_arena *arena = NULL;
    struct pl_settings *settings = pl_arena_allocate(&arena, 1, sizeof *settings, error);
    *resolver = (struct pl_resolver){.plan = &sweep->plan,
                                     .catalog = &sweep->catalog,
                                     .settings = settings,
                                     .error = error,
                                     .evaluator = {pl_resolver_evaluate, resolver}};
    if (settings == NULL) {
        return false;
    }
    settings->arena = arena;
    pl_plan_run(&sweep->plan, index, resolver->given);
    return true;
}

bool pl_sweep_resolve(struct pl_sweep *sweep, size_t index, struct pl_resolver *resolver,
                      struct pl_error *error)
{
    if (!open_resolver(sweep, index, resolver, error)) {
        return false;
    }
    struct pl_settings *settings = resolver->settings;
    if (!pl_resolve(resolver)) {
        error->key = NULL;
        return pl_sweep_name_run(sweep, resolver);
    }
    for (size_t id = 0; id < pl_key_count(); id++) {
        const struct pl_node *node = resolver->given[id];
        const bool as_written = sweep->layout.is_swept[id] && resolver->relative[id] &&
                                node != NULL && node->kind == PL_NODE_SCALAR;
        settings->heading[id] = as_written ? node->text : settings->text[id];
        const char *identity =
            resolver->file_identity[id] != NULL ? resolver->file_identity[id] : settings->text[id];
        settings->identity[id] =
            pl_key_counts_in_id(pl_key_at(id), node != NULL, settings->text[id]) ? identity : "";
    }
    bool ok = true;
    for (size_t i = 0; ok && !sweep->needs_no_ids && i < settings->file_count; i++) {
        ok = settings->file_hashes[i] != 0 || /* a plugin's */
             pl_catalog_file_hash(&sweep->catalog, settings->files[i], &settings->file_hashes[i],
                                  error);
    }
    return ok;
}

struct pl_settings *pl_sweep_settings(struct pl_sweep *sweep, size_t index, struct pl_error *error)
{
    struct pl_resolver resolver;
    if (!pl_sweep_resolve(sweep, index, &resolver, error)) {
        pl_settings_destroy(resolver.settings);
        return NULL;
    }
    return resolver.settings;
}

/* NULL on failure. */
static const char *value_of(struct pl_resolver *resolver, const char *key)
{
    const size_t id = pl_plan_find(resolver->plan, key);
    if (id == resolver->plan->key_count || resolver->given[id] == NULL) {
        return "";
    }
    const char *option = pl_option_name(key);
    if (option != NULL && !pl_resolve_scheme(resolver)) {
        return NULL;
    }
    return pl_resolve_given(resolver, id,
                            option == NULL || pl_resolver_number_default(resolver, option) != NULL);
}

char *pl_sweep_value(struct pl_sweep *sweep, const char *key, struct pl_error *error)
{
    struct pl_resolver resolver;
    const char *value = open_resolver(sweep, 0, &resolver, error) ? value_of(&resolver, key) : NULL;
    char *copy = value != NULL ? pl_copy_text(value, error) : NULL;
    pl_settings_destroy(resolver.settings);
    return copy;
}
