/* The variables of expressions and formulas, which are the run's numbers. */
#include "experiment/resolver.h"

#include "base/expression.h"
#include "base/nearest.h"
#include "base/number.h"
#include "base/token.h"

#include <math.h>

static bool unknown_variable(const struct pl_resolver *resolver, const char *name)
{
    const char *names[2 * PL_QUANTITY_COUNT];
    size_t count = 0;
    const struct pl_key *formula = resolver->depth == 0 ? resolver->formula : NULL;
    for (; formula != NULL && formula->words[count] != NULL; count++) {
        names[count] = formula->words[count];
    }
    names[count++] = "pi";
    for (size_t id = 0; id < resolver->plan->key_count; id++) {
        if (id >= pl_key_count() || pl_key_at(id)->kind == PL_KIND_NUMBER) {
            names[count++] = resolver->plan->names[id];
        }
    }
    for (size_t quantity = PL_DX; quantity < PL_QUANTITY_COUNT; quantity++) {
        names[count++] = pl_quantity_name(resolver, quantity);
    }
    return pl_variable_fail(name, names, count, resolver->error);
}

/* A variable that fails has its own place in the error. The empty key tells pl_node_blame so. */
static bool keep_place(struct pl_resolver *resolver, bool succeeded)
{
    if (!succeeded) {
        resolver->error->key = "";
    }
    return succeeded;
}

static bool default_of_option(struct pl_resolver *resolver, const char *name, double *value)
{
    if (!keep_place(resolver, pl_resolve_scheme(resolver))) {
        return false;
    }
    const char *text = pl_resolver_number_default(resolver, pl_option_name(name));
    return (text != NULL && pl_number_parse(text, value)) || unknown_variable(resolver, name);
}

static bool look_up(void *context, const char *name, double *value, struct pl_error *error)
{
    struct pl_resolver *resolver = context;
    const size_t id = pl_plan_find(resolver->plan, name);
    size_t derived = PL_DX;
    while (derived < PL_QUANTITY_COUNT &&
           !pl_name_equal(name, pl_quantity_name(resolver, derived))) {
        derived++;
    }
    const size_t asking = resolver->depth > 0 ? resolver->pending[resolver->depth - 1] : PL_DX;
    if (asking < PL_DX) {
        resolver->relative[asking] = true;
    } else if (resolver->formula != NULL) {
        resolver->relative[pl_key_find(resolver->formula->name)] = true;
    }
    if (pl_option_name(name) != NULL) {
        if (id == resolver->plan->key_count || resolver->given[id] == NULL) {
            return default_of_option(resolver, name, value);
        }
    } else if (id < pl_key_count()) {
        const bool has_value = pl_resolve_node(resolver, id).text != NULL || id == PL_KEY_CFL ||
                               id == PL_KEY_FINAL_TIME;
        PL_REQUIRE(pl_key_at(id)->kind == PL_KIND_NUMBER && has_value &&
                       !pl_resolve_is_word(resolver, id),
                   error, "%s is not a number in this run, so an expression cannot name it", name);
    } else if (derived == PL_QUANTITY_COUNT) {
        return unknown_variable(resolver, name);
    }
    const size_t quantity = id < resolver->plan->key_count ? id : derived;
    if (!keep_place(resolver, pl_resolve_quantity(resolver, quantity, value))) {
        return false;
    }
    PL_REQUIRE(!isnan(*value), error,
               "%s is not known for this scheme and speed; write a number in its place", name);
    return true;
}

bool pl_resolver_evaluate(void *context, const char *text, double *value, struct pl_error *error)
{
    if (pl_number_parse(text, value)) {
        return true;
    }
    struct pl_resolver *resolver = context;
    const char *constant =
        pl_arena_keep(&resolver->settings->arena,
                      pl_expression_rewrite(text, NULL, 0, look_up, resolver, error), error);
    if (constant == NULL || pl_number_parse(constant, value)) {
        return constant != NULL;
    }
    struct pl_item *item = pl_catalog_item(resolver->catalog, "constant", constant, error);
    if (item == NULL ||
        (item->name == NULL && !pl_expression_constant(constant, &item->number, error))) {
        return false;
    }
    item->name = item->key;
    *value = item->number;
    return true;
}

bool pl_resolve_formula(struct pl_resolver *resolver, size_t id, const char **formula)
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
                                                       look_up, resolver, error),
                                 error);
        resolver->formula = NULL;
        struct pl_expression *trial =
            *formula != NULL
                ? pl_expression_create(*formula, key->words, pl_key_word_count(key), error)
                : NULL;
        if (trial == NULL) {
            return pl_node_blame(resolver->given[id], key->name, error);
        }
        pl_expression_destroy(trial);
        resolver->settings->text[id] = *formula;
    }
    *formula = resolver->settings->text[id];
    return true;
}
