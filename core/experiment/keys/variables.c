/* The variables of expressions and formulas, which are the run's numbers. */
#include "experiment/keys/resolver.h"

#include "base/names.h"
#include "base/number.h"
#include "formula/expression.h"
#include "formula/token.h"
#include "problem/speed.h"

#include <math.h>

/* The quantity or formula that is being read; or PL_DX, for a part of another key's value. */
static size_t asking(const struct pl_resolver *resolver)
{
    return resolver->depth > 0 ? resolver->pending[resolver->depth - 1] : PL_DX;
}

/* Whether it names x or t. */
static bool speed_varies(const struct pl_resolver *resolver)
{
    const struct pl_node *node = resolver->given[PL_KEY_SPEED];
    return node != NULL &&
           (pl_expression_names(node->text, "x") || pl_expression_names(node->text, "t"));
}

static bool unknown_variable(const struct pl_resolver *resolver, const char *name)
{
    const char *names[2 * PL_QUANTITY_COUNT];
    size_t count = 0;
    const struct pl_key *key = pl_key_at(asking(resolver));
    const bool is_formula =
        key != NULL && (key->kind == PL_KIND_FORMULA || asking(resolver) == PL_KEY_SPEED);
    for (; is_formula && key->words[count] != NULL; count++) {
        names[count] = key->words[count];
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
    if (asking(resolver) < PL_DX) {
        resolver->relative[asking(resolver)] = true;
    }
    if (pl_option_name(name) != NULL) {
        if (id == resolver->plan->key_count || resolver->given[id] == NULL) {
            return default_of_option(resolver, name, value);
        }
    } else if (id < pl_key_count()) {
        const bool has_value = pl_resolve_node(resolver, id).text != NULL || id == PL_KEY_CFL ||
                               id == PL_KEY_FINAL_TIME;
        PL_REQUIRE(pl_key_at(id)->kind == PL_KIND_NUMBER && has_value &&
                       !pl_resolve_is_word(resolver, id) &&
                       !(id == PL_KEY_SPEED && speed_varies(resolver)),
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

/* Sets a key's text to its formula in one spelling, with the values of the keys that it names. */
static bool rewrite(struct pl_resolver *resolver, size_t id)
{
    const struct pl_key *key = pl_key_at(id);
    const size_t count = pl_key_word_count(key);
    struct pl_error *error = resolver->error;
    const char *text = pl_arena_keep(&resolver->settings->arena,
                                     pl_expression_rewrite(resolver->given[id]->text, key->words,
                                                           count, look_up, resolver, error),
                                     error);
    struct pl_expression *trial =
        text != NULL ? pl_expression_create(text, key->words, count, error) : NULL;
    if (trial == NULL) {
        return false;
    }
    pl_expression_destroy(trial);
    resolver->settings->text[id] = text;
    return true;
}

/* Where cfl and dt need a number for a speed that varies, that is its largest at the start. */
static bool largest_speed(struct pl_resolver *resolver, double *value)
{
    struct pl_settings *settings = resolver->settings;
    double nx;
    double start;
    if (!rewrite(resolver, PL_KEY_SPEED) ||
        !keep_place(resolver, pl_resolve_quantity(resolver, PL_KEY_NX, &nx)) ||
        !keep_place(resolver, pl_resolve_quantity(resolver, PL_KEY_START_TIME, &start))) {
        return false;
    }
    settings->problem.speed_formula = settings->text[PL_KEY_SPEED];
    const struct pl_grid grid = pl_grid_line((size_t)nx, 1);
    const bool found =
        pl_largest_speed(settings->problem.speed_formula, &grid, start, value, resolver->error);
    resolver->error->key = NULL; /* it has no place yet */
    return found;
}

bool pl_resolver_evaluate(void *context, const char *text, double *value, struct pl_error *error)
{
    if (pl_number_parse(text, value)) {
        return true;
    }
    struct pl_resolver *resolver = context;
    if (asking(resolver) == PL_KEY_SPEED && speed_varies(resolver)) {
        return largest_speed(resolver, value);
    }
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
    if (!pl_resolve_text(resolver, id, formula)) {
        return false;
    }
    resolver->pending[resolver->depth++] = id;
    const bool read = resolver->given[id] == NULL || rewrite(resolver, id);
    resolver->depth--;
    *formula = resolver->settings->text[id];
    return read || pl_node_blame(resolver->given[id], pl_key_at(id)->name, resolver->error);
}
