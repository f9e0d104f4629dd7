/* Reading a key as it is written, and placing an error at the key at fault. */
#include "experiment/keys/resolver.h"

#include "base/memory.h"
#include "base/names.h"
#include "base/number.h"

#include <string.h>

bool pl_resolver_blame(const struct pl_resolver *resolver, size_t fallback)
{
    const struct pl_plan *plan = resolver->plan;
    struct pl_error *error = resolver->error;
    const size_t none = plan->key_count;
    const size_t id = error->key != NULL ? pl_plan_find(plan, error->key) : none;
    const size_t suspects[] = {
        error->option != NULL ? pl_plan_find_option(plan, error->option) : none,
        id == PL_KEY_CFL ? PL_KEY_FINAL_TIME : none, /* which may stand in its place */
        id,
    };
    for (size_t i = 0; i < PL_COUNT(suspects); i++) {
        if (suspects[i] != none && resolver->given[suspects[i]] != NULL) {
            return pl_place_blame(&resolver->given[suspects[i]]->place, error);
        }
    }
    if (id != none) { /* the place is another key's, so it does not tell */
        pl_error_prefix(error, "%s: ", plan->names[id]);
    }
    if (resolver->given[fallback] != NULL) {
        return pl_place_blame(&resolver->given[fallback]->place, error);
    }
    return plan->path != NULL && pl_place_blame(&(struct pl_place){plan->path, 1, 1}, error);
}

struct pl_node pl_resolve_node(struct pl_resolver *resolver, size_t id)
{
    resolver->used[id] = true;
    const struct pl_node fallback = {
        .place.source = resolver->plan->path != NULL ? resolver->plan->path : "the defaults",
        .text = pl_key_at(id)->default_value};
    return resolver->given[id] != NULL ? *resolver->given[id] : fallback;
}

bool pl_resolve_is_word(struct pl_resolver *resolver, size_t id)
{
    const struct pl_key *key = pl_key_at(id);
    const char *text = pl_resolve_node(resolver, id).text;
    const size_t count = pl_key_word_count(key);
    return text != NULL && pl_name_find(text, key->words, count) < count;
}

bool pl_resolve_text(struct pl_resolver *resolver, size_t id, const char **text)
{
    const struct pl_node node = pl_resolve_node(resolver, id);
    *text = resolver->settings->text[id] = node.text != NULL ? node.text : "";
    return pl_node_check_scalar(&node, pl_key_at(id)->name, resolver->error);
}

bool pl_resolve_choice(struct pl_resolver *resolver, size_t id, size_t *index)
{
    static const char *const flags[] = {"false", "true", "no", "yes", "off", "on", "0", "1"};
    const struct pl_key *key = pl_key_at(id);
    const size_t count = pl_key_word_count(key);
    const char *text;
    if (!pl_resolve_text(resolver, id, &text)) {
        return false;
    }
    const size_t flag = pl_name_find(text, flags, PL_COUNT(flags));
    const bool is_flag = flag < PL_COUNT(flags) && strcmp(key->words[0], flags[0]) == 0;
    *index = is_flag ? flag % 2 : pl_name_find(text, key->words, count);
    PL_REQUIRE_AT(*index < count, resolver->given[id], resolver->error, "unknown %s '%.100s'; %s",
                  key->name, text, pl_suggest(text, key->words, count).text);
    resolver->settings->text[id] = key->words[*index];
    return true;
}

size_t pl_resolve_dimensions(struct pl_resolver *resolver)
{
    return pl_resolve_is_word(resolver, PL_KEY_NY) ? 1 : 2;
}

void pl_resolver_add_file(struct pl_resolver *resolver, size_t id, const char *path)
{
    struct pl_settings *settings = resolver->settings;
    settings->file_keys[settings->file_count] = pl_key_at(id)->name;
    settings->files[settings->file_count++] = path;
    resolver->file_identity[id] = "/";
}

void pl_resolver_add_plugin(struct pl_resolver *resolver, size_t id, const struct pl_item *item)
{
    struct pl_settings *settings = resolver->settings;
    if (pl_scheme_is_shipped(item->scheme)) {
        resolver->file_identity[id] = pl_scheme_name(item->scheme);
    } else {
        settings->file_hashes[settings->file_count] = pl_scheme_hash(item->scheme);
        pl_resolver_add_file(resolver, id, item->path);
    }
}

const char *pl_number_text(struct pl_resolver *resolver, double value)
{
    return pl_arena_format(&resolver->settings->arena, resolver->error, "%s",
                           pl_number_format(value).text);
}
