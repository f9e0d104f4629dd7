/* The key coarse, and the keys that the run's strategy declares. */
#include "experiment/keys/resolver.h"

#include "base/names.h"
#include "coarse/key_reader.h"
#include "coarse/strategy.h"

#include <string.h>

enum { MAX_STRATEGIES = 32 };

struct reader {
    struct pl_key_reader base;
    struct pl_resolver *resolver;
    size_t id;
};

static bool choose(struct pl_resolver *resolver)
{
    const struct pl_node *node = resolver->given[PL_KEY_COARSE];
    const char *names[MAX_STRATEGIES];
    size_t count = 0;
    for (; count < pl_strategy_count() && count < MAX_STRATEGIES; count++) {
        names[count] = pl_strategy_at(count)->name;
    }
    const char *name;
    if (!pl_resolve_text(resolver, PL_KEY_COARSE, &name)) {
        return false;
    }
    for (size_t i = 0; node == NULL && i < count; i++) {
        const struct pl_strategy *strategy = pl_strategy_at(i);
        if (strategy->is_default != NULL && strategy->is_default(resolver->scheme->scheme)) {
            name = strategy->name;
            break;
        }
    }
    const size_t index = pl_name_find(name, names, count);
    if (index == count) {
        pl_error_set(resolver->error, NULL, "unknown coarse strategy '%.100s'; %s", name,
                     pl_suggest(name, names, count).text);
        return pl_resolver_blame(resolver, PL_KEY_COARSE);
    }
    resolver->settings->coarse.strategy = pl_strategy_at(index);
    resolver->settings->text[PL_KEY_COARSE] = names[index];
    return true;
}

static bool choice(const struct pl_key_reader *base, size_t *index)
{
    const struct reader *reader = (const struct reader *)base;
    return pl_resolve_choice(reader->resolver, reader->id, index);
}

static const char *file(const struct pl_key_reader *base, const char *example)
{
    const struct reader *reader = (const struct reader *)base;
    const struct pl_item *item =
        pl_catalog_file(reader->resolver->catalog, base->node, example, base->error);
    if (item == NULL) {
        return NULL;
    }
    pl_resolver_add_file(reader->resolver, reader->id, item->path);
    return item->path;
}

static const struct pl_scheme *scheme(const struct pl_key_reader *base)
{
    struct pl_resolver *resolver = ((const struct reader *)base)->resolver;
    const size_t id = ((const struct reader *)base)->id;
    const struct pl_node *node = base->node;
    const struct pl_item *own = resolver->scheme;
    const bool is_custom = node != NULL && pl_name_equal(node->text, "custom");
    resolver->settings->text[id] = own->name;
    resolver->file_identity[id] = resolver->file_identity[PL_KEY_SCHEME];
    if (node == NULL || (is_custom && resolver->used[PL_KEY_TABLEAU])) {
        return own->scheme;
    }
    if (is_custom) {
        (void)PL_FAIL_AT(node, base->error,
                         "%s must be a plugin; 'pintlab plugin new' makes one from a tableau",
                         pl_key_at(id)->name);
        return NULL;
    }
    const struct pl_item *item = pl_catalog_plugin(resolver->catalog, node, base->error);
    if (item == NULL) {
        base->error->key = NULL;
        pl_node_blame(node, pl_key_at(id)->name, base->error);
        return NULL;
    }
    resolver->settings->text[id] = item->name;
    if (own->path != NULL && strcmp(item->path, own->path) == 0) {
        return own->scheme;
    }
    resolver->second_scheme = item;
    resolver->settings->second_scheme = item->scheme;
    pl_resolver_add_plugin(resolver, id, item);
    return item->scheme;
}

static void *shared(const struct pl_key_reader *base, const char *name, size_t size,
                    void (*release)(void *object))
{
    const struct reader *reader = (const struct reader *)base;
    struct pl_catalog *catalog = reader->resolver->catalog;
    struct pl_item *item = pl_catalog_item(catalog, pl_key_at(reader->id)->name, name, base->error);
    if (item != NULL && item->object == NULL) {
        item->object = pl_arena_allocate(&catalog->arena, 1, size, base->error);
        item->release = release;
    }
    return item != NULL ? item->object : NULL;
}

static bool read_object(struct pl_resolver *resolver, size_t id, struct pl_key_value *value)
{
    struct pl_settings *settings = resolver->settings;
    const struct pl_key *key = pl_key_at(id);
    const struct pl_node node = pl_resolve_node(resolver, id);
    const struct reader reader = {{.node = node.text != NULL ? &node : NULL,
                                   .evaluator = &resolver->evaluator,
                                   .problem = &settings->problem,
                                   .timeline = &settings->timeline,
                                   .arena = &settings->arena,
                                   .warnings = &settings->messages,
                                   .error = resolver->error,
                                   .choice = choice,
                                   .file = file,
                                   .scheme = scheme,
                                   .shared = shared},
                                  resolver,
                                  id};
    const char *text;
    if ((key->kind != PL_KIND_STRUCTURE && !pl_resolve_text(resolver, id, &text)) ||
        !key->read(&reader.base, value)) {
        return false;
    }
    settings->text[id] = value->text != NULL ? value->text : settings->text[id];
    return true;
}

static bool read_value(struct pl_resolver *resolver, size_t id, struct pl_key_value *value)
{
    const struct pl_key *key = pl_key_at(id);
    if (key->read != NULL) {
        return read_object(resolver, id, value);
    }
    if (key->kind == PL_KIND_NUMBER) {
        return pl_resolve_real(resolver, id, &value->number);
    }
    if (key->kind == PL_KIND_CHOICE) {
        size_t index = 0;
        const bool ok = pl_resolve_choice(resolver, id, &index);
        value->number = (double)index;
        return ok;
    }
    return (key->kind == PL_KIND_FORMULA ? pl_resolve_formula : pl_resolve_text)(resolver, id,
                                                                                 &value->text);
}

static bool is_among(const char *text, const char *const *words)
{
    while (*words != NULL && strcmp(text, *words) != 0) {
        words++;
    }
    return *words != NULL;
}

/* Those that name a plugin, or else the others. The problem needs the plugins' options. */
static bool read_keys(struct pl_resolver *resolver, bool of_plugins)
{
    struct pl_settings *settings = resolver->settings;
    const struct pl_key *const *keys = settings->coarse.strategy->keys;
    for (size_t i = 0; keys[i] != NULL; i++) {
        const struct pl_key *key = keys[i];
        if ((key->path == PL_PATH_PLUGIN) != of_plugins) {
            continue;
        }
        const size_t id = pl_key_find(key->name);
        const size_t asker =
            key->only_with != NULL ? pl_key_find(key->only_with->name) : PL_KEY_COARSE;
        if (key->only_with == NULL || is_among(settings->text[asker], key->only_words)) {
            PL_REQUIRE_AT(resolver->given[id] != NULL || key->missing == NULL,
                          resolver->given[asker], resolver->error, "%s", key->missing);
            if (!read_value(resolver, id, &settings->coarse.values[i])) {
                return false;
            }
        }
        settings->coarse.values[i].text = settings->text[id];
    }
    return true;
}

bool pl_resolve_strategy(struct pl_resolver *resolver)
{
    return choose(resolver) && read_keys(resolver, true);
}

bool pl_resolve_coarse_options(struct pl_resolver *resolver)
{
    return read_keys(resolver, false);
}
