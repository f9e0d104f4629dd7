/* One key's value, for each kind of key. */
#include "experiment/resolver.h"

#include "base/expression.h"
#include "base/memory.h"
#include "base/nearest.h"
#include "base/number.h"

#include <string.h>

struct pl_node pl_resolve_node(struct pl_resolver *resolver, enum pl_key_id id)
{
    resolver->used[id] = true;
    const struct pl_node fallback = {
        .place.source = resolver->plan->path != NULL ? resolver->plan->path : "the defaults",
        .text = pl_key_at(id)->default_value};
    return resolver->given[id] != NULL ? *resolver->given[id] : fallback;
}

bool pl_resolve_is_word(struct pl_resolver *resolver, enum pl_key_id id)
{
    const struct pl_key *key = pl_key_at(id);
    const char *text = pl_resolve_node(resolver, id).text;
    const size_t count = pl_key_word_count(key);
    return text != NULL && pl_name_find(text, key->words, count) < count;
}

bool pl_resolve_text(struct pl_resolver *resolver, enum pl_key_id id, const char **text)
{
    const struct pl_node node = pl_resolve_node(resolver, id);
    *text = resolver->settings->text[id] = node.text != NULL ? node.text : "";
    return pl_node_check_scalar(&node, pl_key_at(id)->name, resolver->error);
}

bool pl_resolve_choice(struct pl_resolver *resolver, enum pl_key_id id, size_t *index)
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

bool pl_resolve_formula(struct pl_resolver *resolver, enum pl_key_id id, const char **formula)
{
    const struct pl_key *key = pl_key_at(id);
    struct pl_error *error = resolver->error;
    const char *text;
    if (!pl_resolve_text(resolver, id, &text)) {
        return false;
    }
    if (resolver->given[id] != NULL) {
        resolver->formula = key;
        *formula = pl_arena_keep(&resolver->settings->arena,
                                 pl_expression_rewrite(text, key->words, pl_key_word_count(key),
                                                       pl_resolver_lookup, resolver, error),
                                 error);
        resolver->formula = NULL;
        if (*formula == NULL) {
            return pl_node_blame(resolver->given[id], key->name, error);
        }
        resolver->settings->text[id] = *formula;
    }
    *formula = resolver->settings->text[id];
    return true;
}

bool pl_resolve_real(struct pl_resolver *resolver, enum pl_key_id id, double *value)
{
    if (!pl_resolve_quantity(resolver, id, value)) {
        return false;
    }
    resolver->settings->text[id] = pl_number_text(resolver, *value);
    return resolver->settings->text[id] != NULL;
}

bool pl_resolve_whole(struct pl_resolver *resolver, enum pl_key_id id, size_t *value)
{
    double number;
    if (!pl_resolve_real(resolver, id, &number)) {
        return false;
    }
    *value = (size_t)number;
    return true;
}

const char *pl_number_text(struct pl_resolver *resolver, double value)
{
    return pl_arena_format(&resolver->settings->arena, resolver->error, "%s",
                           pl_number_format(value).text);
}

const char *pl_numbers_text(struct pl_resolver *resolver, const double *values, size_t count)
{
    char *text = pl_arena_allocate(&resolver->settings->arena, count + 1,
                                   sizeof(struct pl_number_text), resolver->error);
    if (text != NULL) {
        char *end = stpcpy(text, "[");
        for (size_t i = 0; i < count; i++) {
            end = stpcpy(stpcpy(end, i > 0 ? ", " : ""), pl_number_format(values[i]).text);
        }
        stpcpy(end, "]");
    }
    return text;
}
