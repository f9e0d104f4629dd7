/* The numeric keys, which may name each other, and the numbers that follow from them. */
#include "experiment/resolver.h"

#include "base/expression.h"
#include "base/memory.h"
#include "base/nearest.h"
#include "base/number.h"
#include "base/token.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const derived_names[] = {"dx", "dt", "cfl_max"};

static const char *name_of(const struct pl_resolver *resolver, size_t quantity)
{
    return quantity >= PL_DX ? derived_names[quantity - PL_DX] : resolver->plan->names[quantity];
}

static bool time_step(struct pl_resolver *resolver, double *dt)
{
    const struct pl_node *final_time = resolver->given[PL_KEY_FINAL_TIME];
    double a;
    double b;
    if (final_time != NULL) {
        PL_REQUIRE_AT(resolver->given[PL_KEY_CFL] == NULL, final_time, resolver->error,
                      "cfl and final_time both set dt; remove one, or set it to null");
        if (!pl_resolve_quantity(resolver, PL_KEY_FINAL_TIME, &a) ||
            !pl_resolve_quantity(resolver, PL_KEY_NT, &b)) {
            return false;
        }
        *dt = a / b;
        return true;
    }
    double dx;
    if (!pl_resolve_quantity(resolver, PL_KEY_SPEED, &b)) {
        return false;
    }
    PL_REQUIRE_AT(b != 0, resolver->given[PL_KEY_SPEED], resolver->error,
                  "with speed 0, cfl cannot set dt; give final_time in its place");
    if (!pl_resolve_quantity(resolver, PL_KEY_CFL, &a) ||
        !pl_resolve_quantity(resolver, PL_DX, &dx)) {
        return false;
    }
    *dt = a * dx / fabs(b);
    return true;
}

static bool implied_cfl(struct pl_resolver *resolver, double *cfl)
{
    if (resolver->given[PL_KEY_FINAL_TIME] == NULL) {
        if (!pl_resolve_scheme(resolver)) {
            return false;
        }
        *cfl = pl_scheme_default_cfl(resolver->scheme->scheme);
        if (!(*cfl > 0)) {
            pl_error_set(resolver->error, NULL,
                         "the scheme %s has no default cfl; give cfl or final_time",
                         resolver->scheme->name);
            return pl_resolver_blame(resolver, PL_KEY_SCHEME);
        }
        return true;
    }
    double dt;
    double dx;
    double speed;
    if (!pl_resolve_quantity(resolver, PL_DT, &dt) || !pl_resolve_quantity(resolver, PL_DX, &dx) ||
        !pl_resolve_quantity(resolver, PL_KEY_SPEED, &speed)) {
        return false;
    }
    *cfl = dt * fabs(speed) / dx;
    return true;
}

/* A key stands for what is written; m for its first factor. */
static bool written(struct pl_resolver *resolver, size_t slot, double *value)
{
    const struct pl_key *key = slot < PL_KEY_COUNT ? pl_key_at((enum pl_key_id)slot) : NULL;
    struct pl_node node =
        key != NULL ? pl_resolve_node(resolver, (enum pl_key_id)slot) : *resolver->given[slot];
    if (slot == PL_KEY_M && node.kind == PL_NODE_LIST && node.count > 0) {
        node = *node.items[0];
    }
    return pl_node_number(&node, name_of(resolver, slot), key != NULL ? &key->range : NULL,
                          &resolver->evaluator, value, resolver->error);
}

static bool compute(struct pl_resolver *resolver, size_t quantity, double *value)
{
    if (quantity == PL_DT) {
        return time_step(resolver, value);
    }
    if (quantity == PL_CFL_MAX) {
        return pl_resolve_cfl_limit(resolver, value);
    }
    if (quantity == PL_KEY_CFL && resolver->given[quantity] == NULL) {
        return implied_cfl(resolver, value);
    }
    double a;
    double b;
    if (quantity == PL_DX) {
        if (!pl_resolve_quantity(resolver, PL_KEY_NX, &a)) {
            return false;
        }
        *value = 2 / a;
        return true;
    }
    if (quantity == PL_KEY_FINAL_TIME && resolver->given[quantity] == NULL) {
        if (!pl_resolve_quantity(resolver, PL_KEY_NT, &a) ||
            !pl_resolve_quantity(resolver, PL_DT, &b)) {
            return false;
        }
        *value = a * b;
        return true;
    }
    return written(resolver, quantity, value);
}

/* `first` is where the circle starts among the pending quantities. */
static void describe_circle(const struct pl_resolver *resolver, size_t first)
{
    char circle[PL_MESSAGE_SIZE] = "";
    size_t culprit = PL_KEY_SCHEME;
    for (size_t i = first; i < resolver->depth; i++) {
        const size_t quantity = resolver->pending[i];
        pl_message_add(circle, "%s ->", name_of(resolver, quantity));
        culprit = quantity < PL_DX && resolver->given[quantity] != NULL ? quantity : culprit;
    }
    pl_error_set(resolver->error, NULL, "keys define each other: %s %s; give one of them a number",
                 circle, name_of(resolver, resolver->pending[first]));
    pl_resolver_blame(resolver, culprit);
}

bool pl_resolve_quantity(struct pl_resolver *resolver, size_t quantity, double *value)
{
    if (!resolver->known[quantity]) {
        for (size_t i = 0; i < resolver->depth; i++) {
            if (resolver->pending[i] == quantity) {
                describe_circle(resolver, i);
                return false;
            }
        }
        double result = 0;
        resolver->pending[resolver->depth++] = quantity;
        resolver->known[quantity] = compute(resolver, quantity, &result);
        resolver->depth--;
        resolver->values[quantity] = result + 0.0; /* no -0 */
    }
    *value = resolver->values[quantity];
    return resolver->known[quantity];
}

static bool unknown_variable(const struct pl_resolver *resolver, const char *name)
{
    const char *names[2 * PL_QUANTITY_COUNT];
    size_t count = 0;
    const struct pl_key *formula = resolver->depth == 0 ? resolver->formula : NULL;
    for (; formula != NULL && formula->words[count] != NULL; count++) {
        names[count] = formula->words[count];
    }
    names[count++] = "pi";
    for (size_t slot = 0; slot < resolver->plan->slot_count; slot++) {
        if (slot >= PL_KEY_COUNT || pl_key_at((enum pl_key_id)slot)->kind == PL_KIND_NUMBER) {
            names[count++] = resolver->plan->names[slot];
        }
    }
    memcpy(names + count, derived_names, sizeof derived_names);
    return pl_variable_fail(name, names, count + PL_COUNT(derived_names), resolver->error);
}

/* Whatever fails in here has named its own place, and the key in the error says so. */
static bool delegated(struct pl_resolver *resolver, bool succeeded)
{
    if (!succeeded) {
        resolver->error->key = "";
    }
    return succeeded;
}

static bool default_of_option(struct pl_resolver *resolver, const char *name, double *value)
{
    struct pl_declared_option option;
    if (!delegated(resolver, pl_resolve_scheme(resolver))) {
        return false;
    }
    return (pl_resolver_declared(resolver, pl_option_name(name), &option) && option.is_number &&
            pl_number_parse(option.default_value, value)) ||
           unknown_variable(resolver, name);
}

bool pl_resolver_lookup(void *context, const char *name, double *value, struct pl_error *error)
{
    struct pl_resolver *resolver = context;
    const size_t slot = pl_plan_slot(resolver->plan, name);
    const size_t derived = pl_name_find(name, derived_names, PL_COUNT(derived_names));
    const size_t asking = resolver->depth > 0 ? resolver->pending[resolver->depth - 1] : PL_DX;
    if (asking < PL_DX) {
        resolver->relative[asking] = true;
    } else if (resolver->formula != NULL) {
        resolver->relative[resolver->formula - pl_key_at(PL_KEY_SCHEME)] = true;
    }
    if (pl_option_name(name) != NULL) {
        if (slot == resolver->plan->slot_count || resolver->given[slot] == NULL) {
            return default_of_option(resolver, name, value);
        }
    } else if (slot < PL_KEY_COUNT) {
        const enum pl_key_id id = (enum pl_key_id)slot;
        const bool has_value = pl_resolve_node(resolver, id).text != NULL || id == PL_KEY_CFL ||
                               id == PL_KEY_FINAL_TIME;
        PL_REQUIRE(pl_key_at(id)->kind == PL_KIND_NUMBER && has_value &&
                       !pl_resolve_is_word(resolver, id),
                   error, "%s is not a number in this run, so an expression cannot name it", name);
    } else if (derived == PL_COUNT(derived_names)) {
        return unknown_variable(resolver, name);
    }
    const size_t quantity = slot < resolver->plan->slot_count ? slot : PL_DX + derived;
    if (!delegated(resolver, pl_resolve_quantity(resolver, quantity, value))) {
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
    struct pl_memo *memo = &((struct pl_resolver *)context)->catalog->constants;
    char *constant = pl_expression_rewrite(text, NULL, 0, pl_resolver_lookup, context, error);
    bool evaluated = constant != NULL;
    if (evaluated && !pl_number_parse(constant, value) && !pl_memo_get(memo, constant, value)) {
        evaluated = pl_expression_constant(constant, value, error);
        if (evaluated) {
            pl_memo_put(memo, constant, *value);
        }
    }
    free(constant);
    return evaluated;
}
