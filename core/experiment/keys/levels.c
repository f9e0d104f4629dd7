/* The keys that may have an entry for each level. The last entry repeats, so a value's one spelling
 * leaves out the entries that only repeat it. */
#include "experiment/keys/resolver.h"

#include "base/names.h"

#include <string.h>

enum { MAX_C_RELAXATIONS = 1000 };

static bool check_entries(struct pl_resolver *resolver, size_t id, const struct pl_node *list)
{
    const struct pl_key *key = pl_key_at(id);
    PL_REQUIRE_AT(list->count < PL_MAX_LEVELS, list, resolver->error,
                  "%s has too many %s; the limit is %d", key->name,
                  key->range.whole ? "factors" : "entries", PL_MAX_LEVELS - 1);
    return pl_node_check_list(list, key->name, key->range.whole, resolver->error);
}

/* Fills all PL_MAX_LEVELS values, of which `count` are spelled out. */
static bool resolve_numbers(struct pl_resolver *resolver, size_t id, double *values, size_t *count)
{
    const struct pl_key *key = pl_key_at(id);
    const struct pl_node node = pl_resolve_node(resolver, id);
    const bool is_list = node.kind == PL_NODE_LIST;
    if (is_list ? !check_entries(resolver, id, &node) : !pl_resolve_real(resolver, id, values)) {
        return false;
    }
    *count = 1;
    for (size_t l = 0; is_list && l < node.count; l++) {
        if (!pl_node_number(node.items[l], key->name, &key->range, &resolver->evaluator, &values[l],
                            resolver->error)) {
            return false;
        }
        *count = l > 0 && values[l] != values[l - 1] ? l + 1 : *count;
    }
    for (size_t l = *count; l < PL_MAX_LEVELS; l++) {
        values[l] = values[l - 1];
    }
    resolver->settings->text[id] =
        *count == 1 ? pl_number_text(resolver, values[0])
                    : pl_numbers_text(&resolver->settings->arena, values, *count, resolver->error);
    return resolver->settings->text[id] != NULL;
}

bool pl_resolve_factors(struct pl_resolver *resolver, size_t id, size_t *factors, size_t *count)
{
    double values[PL_MAX_LEVELS] = {0};
    const bool ok = resolve_numbers(resolver, id, values, count);
    for (size_t l = 0; ok && l < PL_MAX_LEVELS; l++) {
        factors[l] = (size_t)values[l];
    }
    return ok;
}

/* F, then CF so many times. Returns the end. */
static char *spell(char *text, size_t c_relaxations)
{
    text = stpcpy(text, "F");
    for (size_t k = 0; k < c_relaxations; k++) {
        text = stpcpy(text, "CF");
    }
    return text;
}

static bool read_relaxation(const struct pl_node *node, size_t *c_relaxations,
                            struct pl_error *error)
{
    if (!pl_node_check_scalar(node, "relaxation", error)) {
        return false;
    }
    char expected[2 * MAX_C_RELAXATIONS + 2];
    *c_relaxations = pl_least(strlen(node->text) / 2, MAX_C_RELAXATIONS);
    spell(expected, *c_relaxations);
    PL_REQUIRE_AT(pl_name_equal(node->text, expected), node, error,
                  "unknown relaxation '%.100s'; use F (Parareal), FCF, FCFCF and so on",
                  node->text);
    return true;
}

static const char *relaxations_text(struct pl_resolver *resolver,
                                    const struct pl_relaxation *relaxations, size_t count)
{
    size_t size = sizeof "[]";
    for (size_t l = 0; l < count; l++) {
        size += 2 * relaxations[l].c_relaxations + strlen("F, ");
    }
    char *text = pl_arena_allocate(&resolver->settings->arena, size, 1, resolver->error);
    if (text != NULL) {
        char *end = stpcpy(text, count > 1 ? "[" : "");
        for (size_t l = 0; l < count; l++) {
            end = spell(stpcpy(end, l > 0 ? ", " : ""), relaxations[l].c_relaxations);
        }
        stpcpy(end, count > 1 ? "]" : "");
    }
    return text;
}

bool pl_resolve_relaxations(struct pl_resolver *resolver)
{
    struct pl_settings *settings = resolver->settings;
    struct pl_relaxation *relaxations = settings->method.relaxations;
    const struct pl_node node = pl_resolve_node(resolver, PL_KEY_RELAXATION);
    const bool is_list = node.kind == PL_NODE_LIST;
    if (is_list && !check_entries(resolver, PL_KEY_RELAXATION, &node)) {
        return false;
    }
    size_t count = 1;
    for (size_t l = 0; l < (is_list ? node.count : 1); l++) {
        size_t *c_relaxations = &relaxations[l].c_relaxations;
        if (!read_relaxation(is_list ? node.items[l] : &node, c_relaxations, resolver->error)) {
            return false;
        }
        count = l > 0 && *c_relaxations != relaxations[l - 1].c_relaxations ? l + 1 : count;
    }
    double weights[PL_MAX_LEVELS] = {0};
    size_t weight_count;
    if (!resolve_numbers(resolver, PL_KEY_RELAXATION_WEIGHT, weights, &weight_count)) {
        return false;
    }
    settings->method.relaxation_count = pl_most(count, weight_count);
    for (size_t l = 0; l < settings->method.relaxation_count; l++) {
        relaxations[l] =
            (struct pl_relaxation){relaxations[pl_least(l, count - 1)].c_relaxations, weights[l]};
    }
    settings->text[PL_KEY_RELAXATION] = relaxations_text(resolver, relaxations, count);
    return settings->text[PL_KEY_RELAXATION] != NULL;
}
