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

static bool is_speed(size_t id)
{
    return id == PL_KEY_SPEED || id == PL_KEY_SPEED_Y;
}

/* Whether the key is a speed that names x, y or t. */
static bool is_varying_speed(const struct pl_resolver *resolver, size_t id)
{
    const struct pl_node *node = is_speed(id) ? resolver->given[id] : NULL;
    return node != NULL &&
           (pl_expression_names(node->text, "x") || pl_expression_names(node->text, "y") ||
            pl_expression_names(node->text, "t"));
}

enum { MAX_FORMULA_VARIABLES = 4 };

static bool needs_ny(const char *variable)
{
    return pl_name_equal(variable, "y") || pl_name_equal(variable, "theta_y");
}

/* Lists the variables of a key's formula, and returns their count. */
static size_t formula_variables(struct pl_resolver *resolver, size_t id, const char **names)
{
    const struct pl_key *key = pl_key_at(id);
    const bool is_formula = key != NULL && (key->kind == PL_KIND_FORMULA || is_speed(id));
    size_t count = 0;
    for (size_t i = 0; is_formula && key->words[i] != NULL; i++) {
        if (pl_resolve_dimensions(resolver) > 1 || !needs_ny(key->words[i])) {
            names[count++] = key->words[i];
        }
    }
    return count;
}

static bool unknown_variable(struct pl_resolver *resolver, const char *name)
{
    const char *names[2 * PL_QUANTITY_COUNT];
    size_t count = formula_variables(resolver, asking(resolver), names);
    const bool has_y = pl_resolve_dimensions(resolver) > 1;
    names[count++] = "pi";
    for (size_t id = 0; id < resolver->plan->key_count; id++) {
        if ((id >= pl_key_count() || pl_key_at(id)->kind == PL_KIND_NUMBER) &&
            (has_y || (id != PL_KEY_NY && id != PL_KEY_SPEED_Y))) {
            names[count++] = resolver->plan->names[id];
        }
    }
    for (size_t quantity = PL_DX; quantity < PL_QUANTITY_COUNT; quantity++) {
        if (has_y || quantity != PL_DY) {
            names[count++] = pl_quantity_name(resolver, quantity);
        }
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

/* Whether the formula that is being read has this variable only in two dimensions. */
static bool comes_with_ny(const struct pl_resolver *resolver, const char *name)
{
    const struct pl_key *key = pl_key_at(asking(resolver));
    return key != NULL && needs_ny(name) &&
           pl_name_find(name, key->words, pl_key_word_count(key)) < pl_key_word_count(key);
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
    PL_REQUIRE(pl_resolve_dimensions(resolver) > 1 ||
                   (derived != PL_DY && !comes_with_ny(resolver, name)),
               error, "unknown variable '%s'; give ny for a second dimension", name);
    if (pl_option_name(name) != NULL) {
        if (id == resolver->plan->key_count || resolver->given[id] == NULL) {
            return default_of_option(resolver, name, value);
        }
    } else if (id < pl_key_count()) {
        const bool has_value = pl_resolve_node(resolver, id).text != NULL || id == PL_KEY_CFL ||
                               id == PL_KEY_FINAL_TIME;
        PL_REQUIRE(pl_key_at(id)->kind == PL_KIND_NUMBER && has_value &&
                       !pl_resolve_is_word(resolver, id) && !is_varying_speed(resolver, id),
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
    const char *names[MAX_FORMULA_VARIABLES];
    const size_t count = formula_variables(resolver, id, names);
    struct pl_error *error = resolver->error;
    const char *text = pl_arena_keep(
        &resolver->settings->arena,
        pl_expression_rewrite(resolver->given[id]->text, names, count, look_up, resolver, error),
        error);
    struct pl_expression *trial =
        text != NULL ? pl_expression_create(text, names, count, error) : NULL;
    if (trial == NULL) {
        return false;
    }
    pl_expression_destroy(trial);
    resolver->settings->text[id] = text;
    return true;
}

/* Where cfl and dt need a number for a speed that varies, that is its largest at the start. */
static bool largest_speed(struct pl_resolver *resolver, size_t id, double *value)
{
    struct pl_problem *problem = &resolver->settings->problem;
    struct pl_problem start;
    if (!rewrite(resolver, id) || !keep_place(resolver, pl_resolve_start(resolver, &start))) {
        return false;
    }
    const char *formula = resolver->settings->text[id];
    *(id == PL_KEY_SPEED ? &problem->speed_formula : &problem->speed_y_formula) = formula;
    struct pl_peak peak = {0};
    const bool found =
        start.grid.dimensions == 1
            ? pl_largest_speed(formula, &start.grid, start.start_time, &peak.size, resolver->error)
            : pl_formula_peak(pl_key_at(id)->name, formula, &start, PL_START_SAMPLES, &peak,
                              resolver->error);
    *value = peak.size;
    resolver->error->key = NULL; /* it has no place yet */
    return found;
}

bool pl_resolver_evaluate(void *context, const char *text, double *value, struct pl_error *error)
{
    if (pl_number_parse(text, value)) {
        return true;
    }
    struct pl_resolver *resolver = context;
    if (is_varying_speed(resolver, asking(resolver))) {
        return largest_speed(resolver, asking(resolver), value);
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
